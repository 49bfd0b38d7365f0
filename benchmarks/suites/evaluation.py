"""The headline: a checked proof against the bare answers of other solvers."""

from collections.abc import Iterator, Sequence
from math import nan
from pathlib import Path

import click

from benchmarks import cactus, generated
from benchmarks.cases import Case, files
from benchmarks.programs import BASELINE, OURS, Program, builders
from benchmarks.race import Bench, Entry
from benchmarks.report import (
    against_baseline,
    check_over_build,
    figures,
    ratio,
    solved,
    spent,
    standings,
    typical,
)
from benchmarks.rivals import peer_option
from benchmarks.suite import FOLDER, baseline_option, suite

RC2 = "RC2"
SLOW_SECONDS = 0.5
"""Below this, RC2's time is mostly its start."""
LARGE_MEGABYTES = 20
LARGEST_FILES = 5


@suite(limit=10)
@click.argument("folder", type=FOLDER, required=False)
@peer_option(RC2, "UWrMaxSat")
@baseline_option
def evaluation(
    bench: Bench, folder: Path | None, peers: list[Program], baseline: Path | None
) -> Iterator[str]:
    """Build and check, beside other solvers. Each subfolder is a family."""
    programs = [*builders(baseline), *peers]
    entries = bench.race(files(folder) if folder else _generated(), programs)
    yield from standings(bench, entries, OURS)
    yield figure_table(entries)
    times = {f"{OURS}, build and check": [run.seconds + run.check_seconds for run in solved(entries, OURS)]}
    times |= {peer.name: [run.seconds for run in solved(entries, peer.name)] for peer in peers}
    cactus.draw(bench.folder / "cactus.svg", times, bench.limit)
    yield "![Instances finished within a given time](cactus.svg)"


def _generated() -> list[Case]:
    return [
        *(generated.set_cover(elements, 500, seed=1) for elements in (50, 100, 150)),
        *(generated.vertex_cover(nodes, 2 * nodes, seed=1) for nodes in (100, 200, 400)),
        *(generated.model_rb(variables, seed=1) for variables in (8, 10, 12)),
        *(generated.ksat(3, 50, clauses, seed=1, max_weight=10) for clauses in (250, 300, 350)),
        *(generated.chains(clauses) for clauses in (30_000, 300_000)),
    ]


def figure_table(entries: Sequence[Entry]) -> str:
    certified = solved(entries, OURS)
    large = [e.runs[OURS] for e in entries if e.runs[OURS].certificate_megabytes >= LARGE_MEGABYTES]
    long = [run for run in certified if run.seconds > 1]
    return figures(
        ("total check time over total build time, where certified", check_over_build(certified)),
        (
            f"check time over build time, the worst of the {len(long)} builds of over a second",
            max((run.check_seconds / run.seconds for run in long), default=nan),
        ),
        (
            f"MB/s of checking, over the {len(large)} certificates of {LARGE_MEGABYTES} MB or more",
            ratio(sum(run.certificate_megabytes for run in large), sum(run.check_seconds for run in large)),
        ),
        *(_against_rc2(entries) if solved(entries, RC2) else []),
        *against_baseline(entries, OURS, BASELINE),
    )


def _against_rc2(entries: Sequence[Entry]) -> Iterator[tuple[str, float]]:
    by_rc2 = [entry for entry in entries if entry.solved_by(RC2)]
    quick = [entry for entry in by_rc2 if entry.runs[RC2].seconds <= 2]
    slow = [entry.runs for entry in by_rc2 if entry.runs[RC2].seconds >= SLOW_SECONDS]
    both = [entry.runs for entry in by_rc2 if entry.solved_by(OURS)]
    largest = sorted(both, key=lambda runs: runs[OURS].instance_megabytes)[-LARGEST_FILES:]
    yield (
        f"share certified of the {len(quick)} that RC2 solves within 2 s",
        ratio(len(solved(quick, OURS)), len(quick)),
    )
    yield (
        f"build plus check over RC2's time, on the {len(slow)} where it takes {SLOW_SECONDS} s or more "
        "(geometric mean; a miss of ours counts as the limit)",
        typical((spent(runs[OURS]) + runs[OURS].check_seconds) / runs[RC2].seconds for runs in slow),
    )
    yield (
        f"peak memory over RC2's, the worst of the {len(largest)} largest files that both finish",
        max((runs[OURS].megabytes / runs[RC2].megabytes for runs in largest), default=nan),
    )
