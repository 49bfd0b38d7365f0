"""MinSatz on cliques, auctions and random Min-3SAT."""

from collections.abc import Iterator
from itertools import chain
from math import nan
from pathlib import Path
from statistics import fmean

import click

import msgen
from benchmarks import generated
from benchmarks.cases import Case, files
from benchmarks.minsat_encodings import ENCODINGS, as_maxsat
from benchmarks.programs import Program, problem_prover, solver, where_solved_by
from benchmarks.race import Bench, Entry
from benchmarks.report import (
    against_baseline,
    check_over_build,
    figures,
    grouped,
    mean_ratio,
    optimum,
    per_file,
    proof_columns,
    ratio,
    seconds,
    solved,
    spent,
    table,
    typical,
)
from benchmarks.rivals import cliquer, maxsatz_2013, python_peer
from benchmarks.runs import Run
from benchmarks.suite import BINARY, FOLDER, baseline_option, suite

BARE, PROVED = "no proof", "with proof"
PROOF_HEADING = [f"{PROVED} s", "check s", "proof MB"]
FULL, PARTITION_ONLY = "MinSatz", "without reasoning"
CLAUSES_A_VARIABLE = 4.25


@suite(limit=10)
@click.argument("folder", type=FOLDER, required=False)
@click.option("--cliquer/--no-cliquer", "with_cliquer", default=True)
@baseline_option
def graphs(bench: Bench, folder: Path | None, with_cliquer: bool, baseline: Path | None) -> Iterator[str]:
    """Heaviest cliques of DIMACS graphs (*.clq, *.clq.b), beside cliquer."""
    sizes = [(150, 0.9), (200, 0.7), (200, 0.8), (400, 0.5)]
    cases = files(folder, [".clq", ".b"]) if folder else [generated.graph(*size, seed=1) for size in sizes]
    peers = [cliquer()] if with_cliquer else []
    programs = [*peers, *_clique_pair("", None), *(_clique_pair("baseline, ", baseline) if baseline else [])]
    entries = bench.race(cases, programs)
    searched = [entry for entry in entries if seconds(entry, BARE) >= 0.5]
    yield figures(
        *((f"graphs finished, of {len(entries)}: {p.name}", len(solved(entries, p.name))) for p in programs),
        (
            f"time with a proof over time without, on the {len(searched)} that take 0.5 s or more "
            "(geometric mean; a miss counts as the limit)",
            mean_ratio(searched, PROVED, BARE),
        ),
        ("total check time over total build time, on those", check_over_build(solved(searched, PROVED))),
        *(row for name in (BARE, PROVED) for row in against_baseline(entries, name, f"baseline, {name}")),
    )
    others = [program.name for program in programs if program.name != PROVED]
    yield per_file(
        bench,
        ["graph", "clique", *PROOF_HEADING, *(f"{name} s" for name in others)],
        (
            [e.case.name, optimum(e, BARE), *proof_columns(e, PROVED), *(seconds(e, name) for name in others)]
            for e in entries
        ),
    )


def _clique_pair(prefix: str, build: Path | None) -> list[Program]:
    return [
        solver(prefix + BARE, "--problem", "clique", build=build),
        problem_prover(prefix + PROVED, "clique", where_solved_by(prefix + BARE), build),
    ]


@suite(limit=10)
@click.argument("folder", type=FOLDER)
def auctions(bench: Bench, folder: Path) -> Iterator[str]:
    """Certified revenues of CATS auctions (*.txt)."""
    entries = bench.race(files(folder, [".txt"]), [problem_prover(PROVED, "auction")])
    certified = solved(entries, PROVED)
    yield figures(
        (f"auctions certified, of {len(entries)}", len(certified)),
        ("seconds of the longest build", max((run.seconds for run in certified), default=nan)),
        ("total check time over total build time", check_over_build(certified)),
    )
    yield per_file(
        bench,
        ["auction", "revenue", *PROOF_HEADING],
        ([entry.case.name, optimum(entry, PROVED), *proof_columns(entry, PROVED)] for entry in entries),
    )


@suite(limit=10)
@click.option("--maxsatz", "binary", type=BINARY, help="The program MaxSatz 2013, as a second peer.")
@click.option("--rc2/--no-rc2", "with_rc2", default=True)
@click.option("--variables", "sizes", type=click.IntRange(3), multiple=True, default=[60, 70, 80])
@click.option("--seeds", type=click.IntRange(1), default=2, help="Instances of each size.")
@click.option(
    "--encoding", "encodings", type=click.Choice(list(ENCODINGS)), multiple=True, default=list(ENCODINGS)
)
def min3sat(
    bench: Bench,
    binary: Path | None,
    with_rc2: bool,
    sizes: tuple[int, ...],
    seeds: int,
    encodings: tuple[str, ...],
) -> Iterator[str]:
    """Random Min-3SAT, with and without MaxSAT reasoning, beside MaxSAT solvers on an encoding of it."""
    flags = ("--minsat", "--solver", "minsatz")
    solvers = [*([python_peer("RC2")] if with_rc2 else []), *([maxsatz_2013(binary)] if binary else [])]
    if not solvers:
        raise click.UsageError("--no-rc2 needs --maxsatz")
    peers = {encoding: [as_maxsat(peer, encoding) for peer in solvers] for encoding in encodings}
    programs = [
        solver(FULL, *flags),
        solver(PARTITION_ONLY, *flags, "--no-reasoning"),
        *chain(*peers.values()),
    ]
    entries = bench.race([_min3sat(size, seed) for size in sizes for seed in range(seeds)], programs)
    yield figures(
        *(
            (
                f"the better peer's time over ours, `{encoding}` encoding (geometric mean)",
                _gain(entries, group),
            )
            for encoding, group in peers.items()
        )
    )
    rows = []
    for family, group in (grouped(entries) | {"**all**": entries}).items():
        times = [_mean_seconds([entry.runs[program.name] for entry in group]) for program in programs]
        nodes = [fmean(e.runs[name].counts.get("nodes", 0) for e in group) for name in (FULL, PARTITION_ONLY)]
        rows.append([family, *times, *map(round, nodes), ratio(nodes[1], nodes[0])])
    yield table(["size", *(f"{p.name} s" for p in programs), "nodes", "nodes without", "saving"], rows)
    yield (
        f"Means over {seeds} instances of each size, at {CLAUSES_A_VARIABLE} clauses a variable. "
        "An unsolved run counts as the limit, so where a peer has ≥, the gain is at least that shown."
    )


def _min3sat(variables: int, seed: int) -> Case:
    instance = msgen.ksat(3, variables, round(CLAUSES_A_VARIABLE * variables), seed=seed)
    return Case(f"{variables} variables/{seed}", instance.write)


def _gain(entries: list[Entry], peers: list[Program]) -> float:
    return typical(min(spent(e.runs[peer.name]) for peer in peers) / spent(e.runs[FULL]) for e in entries)


def _mean_seconds(runs: list[Run]) -> str:
    return f"{'' if all(run.solved for run in runs) else '≥ '}{fmean(map(spent, runs)):.2f}"
