"""MinSatz on cliques, auctions and random Min-3SAT."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from statistics import fmean

import click

import msgen
from benchmarks import generated
from benchmarks.cases import Case, files
from benchmarks.minsat_encodings import ENCODINGS, as_maxsat
from benchmarks.programs import Program, cliquer, maxsatz_2013, problem_prover, python_peer, solver
from benchmarks.race import Bench, Entry
from benchmarks.report import (
    grouped,
    mean_ratio,
    optimum,
    proof_columns,
    ratio,
    seconds,
    solved,
    spent,
    table,
    targets,
    typical,
)
from benchmarks.runs import Run
from benchmarks.suite import BINARY, FOLDER, suite

BARE, PROVED = "no proof", "with proof"
PROOF_HEADING = [f"{PROVED} s", "check s", "proof MB"]
FULL, PARTITION_ONLY = "MinSatz", "without reasoning"
CLAUSES_A_VARIABLE = 4.25


@suite(limit=10)
@click.argument("folder", type=FOLDER, required=False)
def graphs(bench: Bench, folder: Path | None) -> Iterator[str]:
    """Heaviest cliques of DIMACS graphs (*.clq, *.clq.b), beside cliquer."""
    sizes = [(150, 0.9), (200, 0.7), (200, 0.8), (400, 0.5)]
    cases = files(folder, [".clq", ".b"]) if folder else [generated.graph(*size, seed=1) for size in sizes]
    peer = cliquer()
    programs = [peer, solver(BARE, "--problem", "clique"), problem_prover(PROVED, "clique", after=BARE)]
    entries = bench.race(cases, programs)
    finished = [entry for entry in entries if entry.solved_by(BARE)]
    searched = [entry for entry in finished if seconds(entry, BARE) >= 0.5]
    to_beat = len(solved(entries, peer.name))
    yield targets(
        (f"graphs solved, of {len(entries)}, against cliquer", len(finished), ">", to_beat),
        ("graphs certified", len(solved(entries, PROVED)), ">", to_beat),
        (
            f"time with a proof over time without, on the {len(searched)} that take 0.5 s or more "
            "(geometric mean; a miss counts as the limit)",
            mean_ratio(searched, PROVED, BARE),
            "≤",
            2,
        ),
    )
    yield table(
        ["graph", "clique", "cliquer s", f"{BARE} s", *PROOF_HEADING],
        (
            [
                e.case.name,
                optimum(e, BARE),
                seconds(e, peer.name),
                seconds(e, BARE),
                *proof_columns(e, PROVED),
            ]
            for e in entries
        ),
    )


@suite(limit=10)
@click.argument("folder", type=FOLDER)
def auctions(bench: Bench, folder: Path) -> Iterator[str]:
    """Certified revenues of CATS auctions (*.txt)."""
    entries = bench.race(files(folder, [".txt"]), [problem_prover(PROVED, "auction")])
    yield table(
        ["auction", "revenue", *PROOF_HEADING],
        ([entry.case.name, optimum(entry, PROVED), *proof_columns(entry, PROVED)] for entry in entries),
    )


@suite(limit=10)
@click.option("--maxsatz", "binary", type=BINARY, help="The program MaxSatz 2013, as a second peer.")
@click.option("--variables", "sizes", type=click.IntRange(3), multiple=True, default=[60, 70, 80])
@click.option("--seeds", type=click.IntRange(1), default=2, help="Instances of each size.")
@click.option(
    "--encoding", "encodings", type=click.Choice(list(ENCODINGS)), multiple=True, default=list(ENCODINGS)
)
def min3sat(
    bench: Bench, binary: Path | None, sizes: tuple[int, ...], seeds: int, encodings: tuple[str, ...]
) -> Iterator[str]:
    """Random Min-3SAT, with and without MaxSAT reasoning, beside MaxSAT solvers on an encoding of it."""
    flags = ("--minsat", "--solver", "minsatz")
    solvers = [python_peer("RC2"), *([maxsatz_2013(binary)] if binary else [])]
    peers = {encoding: [as_maxsat(peer, encoding) for peer in solvers] for encoding in encodings}
    programs = [
        solver(FULL, *flags),
        solver(PARTITION_ONLY, *flags, "--no-reasoning"),
        *chain(*peers.values()),
    ]
    entries = bench.race([_min3sat(size, seed) for size in sizes for seed in range(seeds)], programs)
    yield targets(
        *(
            (
                f"the better peer's time over ours, `{encoding}` encoding (geometric mean)",
                _gain(entries, group),
                "≥",
                20,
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
