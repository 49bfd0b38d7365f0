"""What each command costs when there is next to nothing to do."""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import click

from benchmarks.cases import Case
from benchmarks.process import executable
from benchmarks.programs import plain
from benchmarks.race import Bench
from benchmarks.report import table
from benchmarks.suite import suite

GALLERY = Path(__file__).resolve().parents[2] / "certificates" / "classic"
INSTANCE, CERTIFICATE = GALLERY / "paper.wcnf", GALLERY / "paper.cert"
BARE, CLICK = "pass", "import click"
COMMANDS: dict[str, tuple[list[str | Path], str]] = {
    "ms-builder": ([INSTANCE], CLICK),
    "ms-checker": ([INSTANCE, CERTIFICATE], BARE),
    "ms-solve": ([INSTANCE], CLICK),
    "ms-gen": (["ksat", "-k", "2", "-n", "3", "-m", "7"], CLICK),
    "ms-verify": ([INSTANCE, CERTIFICATE], CLICK),
    "ms-show": ([INSTANCE, CERTIFICATE], CLICK),
}
"""Each command's arguments, and the imports that it cannot avoid."""


@suite(limit=10, parallel=False)
@click.option("--rounds", type=click.IntRange(1), default=20)
def startup(bench: Bench, rounds: int) -> Iterator[str]:
    """Each command on the paper's example, against a bare interpreter."""
    programs = [plain(code, sys.executable, "-c", code) for code in (BARE, CLICK)]
    programs += [plain(name, executable(name), *arguments) for name, (arguments, _) in COMMANDS.items()]
    entries = bench.race([Case(f"round {n}", lambda _: None) for n in range(1, rounds + 1)], programs)
    took = {p.name: 1000 * median(entry.runs[p.name].seconds for entry in entries) for p in programs}
    rows = [
        [name, took[name], f"`{imports}`", took[imports], took[name] / took[imports]]
        for name, (_, imports) in COMMANDS.items()
    ]
    yield table(["command", "ms", "cannot avoid", "ms of that process", "ratio"], rows)
    yield f"Medians of {len(entries)} rounds. `python -c pass` takes {took[BARE]:.1f} ms."
