"""MaxSatz against its C original, and its six variants against each other."""

from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

import click

from benchmarks import generated
from benchmarks.cases import Case, files
from benchmarks.programs import builder, maxsatz_2013, solver
from benchmarks.race import Bench
from benchmarks.report import (
    check_over_build,
    grouped,
    mean_ratio,
    proof_columns,
    seconds,
    solved,
    spent,
    table,
    targets,
)
from benchmarks.suite import BINARY, FOLDER, suite

VARIANTS = ["plain", "c", "c+", "c*", "p", "pc"]
BARE, PROVED = "no proof", "with proof"
COUNTS = ["nodes", "cycle resolutions"]
MAX2SAT, MAX3SAT, MAXCUT = (100, 1200), (60, 550), (80, 520)


@suite(limit=10)
@click.argument("folder", type=FOLDER, required=False)
@click.option("--maxsatz", "binary", type=BINARY, required=True, help="The program MaxSatz 2013.")
@click.option("--every-file", is_flag=True, help="Run ours also where the original does not finish.")
def maxsatz(bench: Bench, folder: Path | None, binary: Path, every_file: bool) -> Iterator[str]:
    """Our MaxSatz, with and without a proof, beside MaxSatz 2013."""
    peer = maxsatz_2013(binary)
    after = None if every_file else peer.name
    programs = [
        peer,
        solver(BARE, "--solver", "maxsatz", after=after),
        builder(PROVED, "--engine", "maxsatz", after=after),
    ]
    entries = bench.race(files(folder) if folder else _generated(seeds=2), programs)
    common = [entry for entry in entries if entry.solved_by(peer.name)]
    yield targets(
        (f"time over {peer.name}'s, with no proof", mean_ratio(common, BARE, peer.name), "≤", 0.7),
        (f"time over {peer.name}'s, with a proof", mean_ratio(common, PROVED, peer.name), "≤", 1),
        ("total check time over total build time", check_over_build(solved(entries, PROVED)), "≤", 1),
    )
    yield (
        f"The first two are geometric means over the {len(common)} of {len(entries)} files that {peer.name} "
        "solves, run with `-l`. A miss of ours counts as the limit."
    )
    yield table(
        ["file", f"{peer.name} s", f"{BARE} s", f"{PROVED} s", "check s", "proof MB"],
        (
            [entry.case.name, seconds(entry, peer.name), seconds(entry, BARE), *proof_columns(entry, PROVED)]
            for entry in entries
            if BARE in entry.runs
        ),
    )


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
