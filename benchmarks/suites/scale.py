"""Whether time and memory grow with the input, and no faster."""

import sys
from collections.abc import Iterator
from math import nan
from pathlib import Path

import click

from benchmarks import generated
from benchmarks.process import executable
from benchmarks.programs import INSTANCE, builder, builders, plain
from benchmarks.race import Bench, Entry
from benchmarks.report import seconds, table
from benchmarks.suite import baseline_option, suite

READ = "import sys, msformats.wcnf; msformats.wcnf.read_instance(sys.argv[1])"


@suite(limit=120, parallel=False)
@click.option(
    "--clauses", "sizes", type=click.IntRange(generated.CHAIN), multiple=True, default=[10**6, 10**7]
)
def scale(bench: Bench, sizes: tuple[int, ...]) -> Iterator[str]:
    """Generating, reading, building and checking millions of clauses."""
    programs = [plain("read", sys.executable, "-c", READ, INSTANCE), builder("build")]
    rows = []
    for size in sizes:
        command = [executable("ms-gen"), "ksat", "-k", "3", "-n", str(size // 4), "-m", str(size)]
        for entry in bench.race([generated.chains(size)], [plain("generate", *command), *programs]):
            rows.append([size, *_figures(entry)])
    steps = ["`ms-gen`", "read", "build", "check"]
    yield table(["clauses", *(f"{step} {unit}" for step in steps for unit in ("s", "MB")), "proof MB"], rows)
    yield (
        "MB is peak memory. `ms-gen` writes random 3-SAT. The other steps take chains of "
        f"{generated.CHAIN:,} clauses, with a variable a clause, whose proof cites every one."
    )


def _figures(entry: Entry) -> list[float]:
    figures = []
    for name in ("generate", "read", "build"):
        figures += [seconds(entry, name), entry.runs[name].megabytes]
    build = entry.runs["build"]
    proof = [build.check_seconds, build.check_megabytes, build.certificate_megabytes]
    return figures + (proof if build.solved else [nan] * len(proof))


@suite(limit=120)
@click.option("--clauses", type=click.IntRange(generated.CHAIN), default=2 * 10**6)
@baseline_option
def memory(bench: Bench, clauses: int, baseline: Path | None) -> Iterator[str]:
    """Peak bytes a clause of the builder and the checker, on binary clauses."""
    rows = [
        [
            name,
            *(1e6 * peak / clauses if run.solved else nan for peak in (run.megabytes, run.check_megabytes)),
        ]
        for entry in bench.race([generated.chains(clauses)], builders(baseline))
        for name, run in entry.runs.items()
    ]
    yield table(["", "`ms-builder`", "`ms-checker`"], rows)
    yield (
        f"Peak resident bytes of the whole process, divided by {clauses:,} clauses. They are chains of "
        f"{generated.CHAIN:,} implications, with a variable a clause, whose proof cites every one."
    )
