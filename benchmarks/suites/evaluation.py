"""The headline: a checked proof against the bare answers of RC2 and UWrMaxSat."""

from collections.abc import Iterator, Sequence
from math import nan
from pathlib import Path

import click

from benchmarks import cactus, generated
from benchmarks.cases import Case, files
from benchmarks.programs import builder, python_peer
from benchmarks.race import Bench, Entry
from benchmarks.report import check_over_build, grouped, ratio, solved, spent, table, targets, typical
from benchmarks.suite import FOLDER, suite

OURS, RC2, UWRMAXSAT = PROGRAMS = "mscert", "RC2", "UWrMaxSat"
SLOW_SECONDS = 0.5
"""Below this, RC2's time is mostly its start."""
LARGE_MEGABYTES = 20
LARGEST_FILES = 5


@suite(limit=10)
@click.argument("folder", type=FOLDER, required=False)
def evaluation(bench: Bench, folder: Path | None) -> Iterator[str]:
    """Build and check, beside RC2 and UWrMaxSat. Each subfolder is a family."""
    programs = [builder(OURS), python_peer(RC2), python_peer(UWRMAXSAT)]
    entries = bench.race(files(folder) if folder else _generated(), programs)
    yield target_table(entries)
    heading = ["family", "files", "certified", RC2, UWRMAXSAT, "build s", "check s", "proof MB", "peak MB"]
    families = grouped(entries) | {"**all**": entries}
    yield table([*heading, "time over RC2's"], ([name, *_row(group)] for name, group in families.items()))
    yield (
        "Seconds and megabytes are over the certified files. The last column is build plus check over RC2's "
        f"time, as a geometric mean where both finish and RC2 takes {SLOW_SECONDS} s or more."
    )
    times = {f"{OURS}, build and check": [run.seconds + run.check_seconds for run in solved(entries, OURS)]}
    times |= {peer: [run.seconds for run in solved(entries, peer)] for peer in (RC2, UWRMAXSAT)}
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


def _row(entries: Sequence[Entry]) -> list[object]:
    runs = solved(entries, OURS)
    return [
        len(entries),
        *(len(solved(entries, program)) for program in PROGRAMS),
        sum(run.seconds for run in runs) or nan,
        sum(run.check_seconds for run in runs) or nan,
        sum(run.certificate_megabytes for run in runs) or nan,
        max((run.megabytes for run in runs), default=nan),
        _time_over_rc2([entry for entry in _slow(entries) if entry.solved_by(OURS)]),
    ]


def _slow(entries: Sequence[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.solved_by(RC2) and entry.runs[RC2].seconds >= SLOW_SECONDS]


def _time_over_rc2(entries: Sequence[Entry]) -> float:
    return typical((spent(e.runs[OURS]) + e.runs[OURS].check_seconds) / e.runs[RC2].seconds for e in entries)


def target_table(entries: Sequence[Entry]) -> str:
    certified, slow = solved(entries, OURS), _slow(entries)
    best_peer = max(len(solved(entries, peer)) for peer in (RC2, UWRMAXSAT))
    quick = [entry for entry in entries if entry.solved_by(RC2) and entry.runs[RC2].seconds <= 2]
    large = [e.runs[OURS] for e in entries if e.runs[OURS].certificate_megabytes >= LARGE_MEGABYTES]
    both = [entry for entry in entries if entry.solved_by(OURS, RC2)]
    largest = sorted(both, key=lambda entry: entry.runs[OURS].instance_megabytes)[-LARGEST_FILES:]
    return targets(
        (f"instances certified, of {len(entries)}, against the better peer", len(certified), ">", best_peer),
        (
            f"share certified of the {len(quick)} that RC2 solves within 2 s",
            ratio(len(solved(quick, OURS)), len(quick)),
            "≥",
            0.9,
        ),
        (
            f"build plus check over RC2's time, on the {len(slow)} where it takes {SLOW_SECONDS} s or more "
            "(geometric mean; a miss of ours counts as the limit)",
            _time_over_rc2(slow),
            "≤",
            1,
        ),
        ("total check time over total build time, where certified", check_over_build(certified), "≤", 1 / 3),
        (
            f"MB/s of checking, over the {len(large)} certificates of {LARGE_MEGABYTES} MB or more",
            ratio(sum(run.certificate_megabytes for run in large), sum(run.check_seconds for run in large)),
            "≥",
            100,
        ),
        (
            f"peak memory over RC2's, the worst of the {len(largest)} largest files that both finish",
            max((entry.runs[OURS].megabytes / entry.runs[RC2].megabytes for entry in largest), default=nan),
            "≤",
            2,
        ),
    )
