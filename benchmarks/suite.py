"""What makes a function a suite: the common options, the method's description, and the report's file."""

import os
import platform
import signal
import sys
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from benchmarks.race import Bench
from msformats.errors import InputError

FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)
BINARY = click.Path(exists=True, dir_okay=False, path_type=Path)

baseline_option = click.option(
    "--baseline", type=FOLDER, help="A folder with another build's commands, to run beside ours."
)


def suite(limit: float, parallel: bool = True) -> Callable[[Callable[..., Iterable[str]]], click.Command]:
    """The function takes a `Bench` and its own parameters, and yields the paragraphs of its report.

    A suite that is not `parallel` needs the machine to itself, and has no `--workers`.
    """
    options = [
        click.Option(
            ["--time-limit"], type=click.FloatRange(0.001, 1e6), default=limit, help="Seconds a run."
        ),
        click.Option(["--rerun"], type=click.Choice(["ours", "all"]), help="Repeat these finished runs."),
        click.Option(["--match"], default="", help="Only instances with this text in their path."),
        click.Option(["--results"], type=click.Path(file_okay=False, path_type=Path), default="results"),
    ]
    if parallel:
        options.append(click.Option(["--workers"], type=click.IntRange(1), default=1, help="Runs at a time."))

    def decorate(function: Callable[..., Iterable[str]]) -> click.Command:
        @wraps(function)
        def run(time_limit: float, rerun: str | None, match: str, results: Path, **own: Any) -> None:
            name = function.__name__ + (f"-{own['folder'].resolve().name}" if own.get("folder") else "")
            bench = Bench(results / name, time_limit, own.pop("workers", 1), rerun, match)
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            try:
                _publish(bench, list(function(bench, **own)))
            except (InputError, OSError) as error:
                raise click.ClickException(str(error)) from error
            sys.exit(1 if bench.flags else 0)

        return click.command(params=options)(run)

    return decorate


def _publish(bench: Bench, paragraphs: list[str]) -> None:
    flags = "\n".join(f"- **Flagged:** {flag}" for flag in bench.flags)
    report = "\n\n".join([_method(bench), *paragraphs, flags or "No run failed, and no two optima differ."])
    (bench.folder / "report.md").write_text(report + "\n", encoding="utf-8")
    click.echo(report)
    click.echo(f"The report and every run are in {bench.folder}.", err=True)


def _method(bench: Bench) -> str:
    return (
        f"Wall time of whole processes on uncompressed files, {bench.workers} at a time, "
        f"with a limit of {bench.limit:g} s. "
        f"{_processor()}, {os.cpu_count()} cores, Python {platform.python_version()}."
    )


def _processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())
