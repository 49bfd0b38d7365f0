"""Problems of operations research, where a linear relaxation says more than cores do."""

from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks import linear
from benchmarks import structured as families
from benchmarks.cases import files
from benchmarks.programs import OURS, Program, builder
from benchmarks.race import Bench
from benchmarks.report import standings
from benchmarks.rivals import peer_option
from benchmarks.suite import FOLDER, suite
from benchmarks.suites.evaluation import figure_table

seeds_option = click.option(
    "--seeds", type=click.IntRange(1), default=1, help="Generated instances of each size."
)


@suite(limit=10)
@peer_option("CP-SAT", "HiGHS")
@seeds_option
def structured(bench: Bench, peers: list[Program], seeds: int) -> Iterator[str]:
    """Generated min-sum colouring, facility location, set partitioning and weighted CSP, in WCNF."""
    cases = [case for seed in range(1, seeds + 1) for case in families.ladder(seed)]
    entries = bench.race(cases, [builder(OURS), *peers])
    yield from standings(bench, entries, OURS)
    yield figure_table(entries)


@suite(limit=10)
@click.argument("folder", type=FOLDER, required=False)
@peer_option("CP-SAT", "Exact")
@seeds_option
def opb(bench: Bench, folder: Path | None, peers: list[Program], seeds: int) -> Iterator[str]:
    """Linear OPB: a folder's *.opb, or generated knapsack, set-partitioning and assignment problems."""
    generated = (case for seed in range(1, seeds + 1) for case in linear.ladder(seed))
    entries = bench.race(files(folder, [".opb"]) if folder else list(generated), [builder(OURS), *peers])
    yield from standings(bench, entries, OURS)
    yield figure_table(entries)
