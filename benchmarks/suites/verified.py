"""The checker that is extracted from Coq against the kernel, on the builder's certificates."""

import resource
import tempfile
from collections.abc import Iterator
from math import nan
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.cases import FORMULAS, files
from benchmarks.process import Workspace, executable
from benchmarks.programs import INSTANCE
from benchmarks.race import Bench
from benchmarks.report import figures, per_file, ratio
from benchmarks.suite import FOLDER, suite

CERTIFICATE = "certificate"
CHECK_LIMIT = 3600
LARGE_MEGABYTES = 20


class Check(NamedTuple):
    verdict: str
    cpu_seconds: float
    megabytes: float


@suite(limit=10, parallel=False)
@click.argument("folder", type=FOLDER)
@click.option("--minsat", is_flag=True, help="Read the instances as MinSAT.")
def verified(bench: Bench, folder: Path, minsat: bool) -> Iterator[str]:
    """Both checkers on the certificate of each instance, finished or not. Needs `make verified`."""
    flags = ["--minsat"] * minsat
    bench.folder.mkdir(parents=True, exist_ok=True)
    rows, large, agreed = [], [], 0
    for case in files(folder, {*FORMULAS, ".opb"}):
        if bench.match not in case.name:
            continue
        with tempfile.TemporaryDirectory() as scratch:
            workspace = Workspace(Path(scratch), bench.limit)
            with open(workspace.folder / INSTANCE, "wb") as sink:
                case.write(sink)
            proof = workspace.run(executable("ms-builder"), INSTANCE, *flags, stdout=CERTIFICATE).stdout
            size = proof.stat().st_size / 1e6
            kernel, proved = _check(workspace, *flags), _check(workspace, *flags, "--verified")
        if kernel.verdict == proved.verdict and kernel.verdict.startswith("VERIFIED"):
            agreed += 1
        else:
            bench.flags.append(f"{case.name}: the kernel says {kernel.verdict}, --verified {proved.verdict}")
        slowdown = ratio(proved.cpu_seconds, kernel.cpu_seconds)
        if size >= LARGE_MEGABYTES:
            large.append(slowdown)
        rows.append([case.name, proved.verdict, size, *kernel[1:], *proved[1:], slowdown])
        click.echo(f"{case.name}: {proved.verdict}, {size:.1f} MB, {slowdown:.1f} times", err=True)
    columns = [f"{checker} {unit}" for checker in ("kernel", "verified") for unit in ("CPU s", "MB")]
    yield per_file(bench, ["instance", "verdict", "proof MB", *columns, "ratio"], rows)
    yield f"Both checkers verify the same claim for {agreed} of {len(rows)} certificates."
    name = f"the worst ratio of CPU times on the {len(large)} certificates of {LARGE_MEGABYTES} MB or more"
    yield figures((name, max(large, default=nan)))


def _check(workspace: Workspace, *flags: str) -> Check:
    before = _children_seconds()
    run = workspace.run(executable("ms-checker"), INSTANCE, CERTIFICATE, "-q", *flags, limit=CHECK_LIMIT)
    verdict = run.stdout.read_text().strip().removeprefix("s ")
    return Check(f"{verdict} {run.complaint}".strip(), _children_seconds() - before, run.megabytes)


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
