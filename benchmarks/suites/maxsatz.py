"""MaxSatz against its C original, and its six variants against each other."""

from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

import click

from benchmarks import generated
from benchmarks.cases import Case, files
from benchmarks.programs import Condition, Program, always, builder, solver, where_solved_by
from benchmarks.race import Bench
from benchmarks.report import (
    against_baseline,
    check_over_build,
    figures,
    grouped,
    mean_ratio,
    per_file,
    proof_columns,
    seconds,
    solved,
    spent,
    table,
)
from benchmarks.rivals import maxsatz_2013
from benchmarks.suite import BINARY, FOLDER, baseline_option, suite

VARIANTS = ["plain", "c", "c+", "c*", "p", "pc"]
BARE, PROVED = "no proof", "with proof"
COUNTS = ["nodes", "cycle resolutions"]
MAX2SAT, MAX3SAT, MAXCUT = (100, 1200), (60, 550), (80, 520)


@suite(limit=10)
@click.argument("folder", type=FOLDER, required=False)
@click.option("--maxsatz", "binary", type=BINARY, help="The program MaxSatz 2013.")
@click.option("--every-file", is_flag=True, help="Run ours also where the original does not finish.")
@baseline_option
def maxsatz(
    bench: Bench, folder: Path | None, binary: Path | None, every_file: bool, baseline: Path | None
) -> Iterator[str]:
    """Our MaxSatz, with and without a proof, beside MaxSatz 2013."""
    peers = [maxsatz_2013(binary)] if binary else []
    wanted = where_solved_by(peers[0].name) if peers and not every_file else always
    programs = [
        *peers,
        *_pair("", wanted, None),
        *(_pair("baseline, ", wanted, baseline) if baseline else []),
    ]
    entries = bench.race(files(folder) if folder else _generated(seeds=2), programs)
    rows = [("total check time over total build time", check_over_build(solved(entries, PROVED)))]
    for name in (BARE, PROVED):
        for peer in peers:
            common = [entry for entry in entries if entry.solved_by(peer.name)]
            what = f"time over {peer.name}'s, {name}, on the {len(common)} of {len(entries)} that it solves"
            rows.append((what, mean_ratio(common, name, peer.name)))
        rows += against_baseline(entries, name, f"baseline, {name}")
    yield figures(*rows)
    yield "Time ratios are geometric means. Against MaxSatz 2013, run with `-l`, a miss counts as the limit."
    others = [program.name for program in programs if program.name != PROVED]
    yield per_file(
        bench,
        ["file", f"{PROVED} s", "check s", "proof MB", *(f"{name} s" for name in others)],
        ([e.case.name, *proof_columns(e, PROVED), *(seconds(e, name) for name in others)] for e in entries),
    )


def _pair(prefix: str, wanted: Condition, build: Path | None) -> list[Program]:
    return [
        solver(prefix + BARE, "--solver", "maxsatz", wanted=wanted, build=build),
        builder(prefix + PROVED, "--engine", "maxsatz", wanted=wanted, build=build),
    ]


@suite(limit=20)
@click.argument("folder", type=FOLDER, required=False)
@click.option("--seeds", type=click.IntRange(1), default=3, help="Generated instances of each family.")
def variants(bench: Bench, folder: Path | None, seeds: int) -> Iterator[str]:
    """Time, nodes and cycle resolutions of the six variants."""
    programs = [solver(variant, "--solver", "maxsatz", "--variant", variant) for variant in VARIANTS]
    entries = bench.race(files(folder) if folder else _generated(seeds), programs)
    rows = []
    for family, group in grouped(entries).items():
        for variant in VARIANTS:
            runs = [entry.runs[variant] for entry in group]
            counts = [round(fmean(run.counts.get(name, 0) for run in runs)) for name in COUNTS]
            finished = f"{len(solved(group, variant))} of {len(group)}"
            rows.append([family, f"`{variant}`", finished, fmean(map(spent, runs)), *counts])
    yield table(["family", "variant", "solved", "seconds", *COUNTS], rows)
    yield "Means over a family. An unsolved run counts with what it had done at the limit."
    if not folder:
        yield (
            "Max-2SAT has {} variables and {} clauses, Max-3SAT {} and {}, and MaxCut {} nodes and {} edges."
        ).format(*MAX2SAT, *MAX3SAT, *MAXCUT)


def _generated(seeds: int) -> list[Case]:
    return [
        *(generated.ksat(2, *MAX2SAT, seed) for seed in range(seeds)),
        *(generated.ksat(3, *MAX3SAT, seed) for seed in range(seeds)),
        *(generated.maxcut(*MAXCUT, seed) for seed in range(seeds)),
    ]
