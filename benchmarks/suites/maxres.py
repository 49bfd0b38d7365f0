"""How far the paper's loop gets on its own, and which refutations it meets."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from benchmarks import generated
from benchmarks.cases import files
from benchmarks.process import Workspace
from benchmarks.programs import CERTIFICATE, Program, builder
from benchmarks.race import Bench
from benchmarks.report import ratio, solved, table
from benchmarks.runs import Run
from benchmarks.suite import FOLDER, suite
from msaudit.show.story import CLASSES, refutation_class

NAME = "maxres"


@suite(limit=2)
@click.argument("folder", type=FOLDER, required=False)
def maxres(bench: Bench, folder: Path | None) -> Iterator[str]:
    """How many files --engine maxres finishes, and its refutations by class."""
    build = builder(NAME, "--engine", "maxres").measure

    def measure(workspace: Workspace, instance: Path) -> Run:
        run = build(workspace, instance)
        with (workspace.folder / CERTIFICATE).open() as lines:
            classes = Counter(refutation_class(line) for line in lines if line.startswith("c"))
        return replace(run, counts={name: classes[name] for name in CLASSES})

    cases = (
        files(folder) if folder else [generated.ksat(k, 20, 50 * k - 20, n) for k in (2, 3) for n in range(5)]
    )
    entries = bench.race(cases, [Program(NAME, measure)])
    runs, finished = [entry.runs[NAME] for entry in entries], solved(entries, NAME)
    total = sum(sum(run.counts.values()) for run in runs)
    yield f"`--engine maxres` finishes {len(finished)} of {len(runs)} files."
    yield table(
        ["class", "refutations", "% of all", "in files", "refutations in finished files"],
        (
            [
                name,
                count := sum(run.counts[name] for run in runs),
                ratio(100 * count, total),
                sum(run.counts[name] > 0 for run in runs),
                sum(run.counts[name] for run in finished),
            ]
            for name in CLASSES
        ),
    )
