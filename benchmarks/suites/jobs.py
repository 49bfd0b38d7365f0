"""What a second core brings to one branch-and-bound search."""

from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks import generated
from benchmarks.cases import files
from benchmarks.programs import builder, solver
from benchmarks.race import Bench
from benchmarks.report import figures, mean_ratio, per_file, seconds
from benchmarks.suite import FOLDER, suite


@suite(limit=30, parallel=False)
@click.argument("folder", type=FOLDER, required=False)
@click.option("--jobs", "count", type=click.IntRange(2), default=2)
def jobs(bench: Bench, folder: Path | None, count: int) -> Iterator[str]:
    """The speed-up of --jobs in ms-solve and ms-builder, with MaxSatz."""
    cases = [generated.ksat(2, 100, 1400, 1), generated.ksat(3, 60, 700, 1), generated.maxcut(80, 620, 1)]
    programs = [
        *(solver(f"ms-solve --jobs {n}", "--solver", "maxsatz", "--jobs", str(n)) for n in (1, count)),
        *(builder(f"ms-builder --jobs {n}", "--engine", "maxsatz", "--jobs", str(n)) for n in (1, count)),
    ]
    entries = bench.race(files(folder) if folder else cases, programs)
    speed_ups = []
    for command in ("ms-solve", "ms-builder"):
        alone, together = f"{command} --jobs 1", f"{command} --jobs {count}"
        gain = mean_ratio([entry for entry in entries if entry.solved_by(alone)], alone, together)
        speed_ups.append((f"speed-up of `{together}` (geometric mean)", gain))
    yield figures(*speed_ups)
    yield per_file(
        bench,
        ["instance", *(f"{program.name} s" for program in programs)],
        ([entry.case.name, *(seconds(entry, program.name) for program in programs)] for entry in entries),
    )
