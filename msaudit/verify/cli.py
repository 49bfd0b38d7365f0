"""The `ms-verify` command."""

import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from msaudit.verify.verdict import Outcome, Verdict, printable
from mscommand.frame import command
from mscommand.options import JOBS, SECONDS, SEED
from mscommand.signals import stopping_on_signals
from mscommand.terminal import emit, progress, say, tell
from msformats.output import refuse_overwriting, replacing

if TYPE_CHECKING:
    from msaudit.verify.batch import Batch

FOLDER = click.Path(file_okay=False, path_type=Path)
BAR_WIDTH = 10
MAX_TERMINAL_LINE = 500
OWN_FAULT = 4
EXAMPLE = "ms-verify --run './solver {}' instances/ --random 1000 --shrink bugs/"


@command("ms-verify", example=EXAMPLE, fault_code=OWN_FAULT)
@click.argument("paths", nargs=-1, metavar="INSTANCE OUTPUT | --run 'SOLVER {}' [INSTANCE|FOLDER]...")
@click.option("--run", metavar="'SOLVER {}'", help="Run this on each instance, whose path replaces {}.")
@click.option(
    "--random", type=click.IntRange(0), default=0, metavar="N", help="Add N small tricky instances."
)
@click.option("--seed", type=SEED, default=0, metavar="N", help="The first random one's seed.")
@click.option("--shrink", type=FOLDER, metavar="FOLDER", help="Shrink each failing instance into FOLDER.")
@click.option("--strict", is_flag=True, help="Apply the Evaluation's rules, and want an optimum.")
@click.option("--old-format", is_flag=True, help="Hand the solver each instance with a `p wcnf` header.")
@click.option("--minsat", is_flag=True, help="The cost is the weight of the satisfied soft clauses.")
@click.option("--time-limit", type=SECONDS, help="For each run of the solver, and again for each proof.")
@click.option("--certificates", type=FOLDER, metavar="FOLDER", help="Keep certificates here for later runs.")
@click.option("--jobs", type=JOBS, default=1, help="Judge so many instances at once.")
@click.option("--scheduler", metavar="ADDRESS", help="Run the batch on this Dask cluster.")
@click.option("--json", metavar="FILE", help="Write the verdicts as JSON.")
@click.option("--junit", metavar="FILE", help="Write the verdicts as JUnit XML.")
def main(shrink: Path | None, json: str | None, junit: str | None, quiet: bool, **options: Any) -> int:
    """Judge a MaxSAT solver's answers, with proof.

    Each instance gets a line that starts with CONFIRMED, WRONG or UNDECIDED.
    Exit 0: all confirmed. 1: any wrong. 3: none wrong, some undecided. 4: a fault of our own.
    """
    from msaudit.verify.batch import NoDask
    from msaudit.verify.files import make_folder
    from msaudit.verify.reports import as_json, as_junit, as_table
    from msaudit.verify.runner import CommandError

    if options["run"] is None and (options["random"] or options["old_format"] or shrink is not None):
        raise click.UsageError("--random, --shrink and --old-format need a solver: add --run 'SOLVER {}'")
    if options["scheduler"] is not None:
        import logging

        # Dask logs a traceback for each fault that we report in one line.
        logging.disable()
    for report in (json, junit):
        refuse_overwriting(report, *options["paths"])
    try:
        batch = _batch(**options)
        with ExitStack() as files:
            # Opened first, so that a bad path shows before hours of work and not after.
            wanted = [(path, render) for path, render in ((json, as_json), (junit, as_junit)) if path]
            reports = [(files.enter_context(replacing(path)), render) for path, render in wanted]
            if shrink is not None:
                make_folder(shrink)
            failure = _run(batch, shrink, say if "-" in (json, junit) else emit, quiet)
            for file, render in reports:
                file.write(render(batch.verdicts))
        if failure is not None:
            raise failure
    except (CommandError, NoDask) as error:
        raise click.UsageError(str(error)) from None
    if options["run"] is not None:
        say(as_table(batch.verdicts))
    if advice := batch.advice():
        say(f"ms-verify: {advice}")
    _tell_own_faults(batch.verdicts)
    return _exit_code(batch.verdicts)


def _batch(
    paths: Sequence[str],
    run: str | None,
    random: int,
    seed: int,
    minsat: bool,
    time_limit: float | None,
    certificates: Path | None,
    jobs: int,
    scheduler: str | None,
    strict: bool,
    old_format: bool,
) -> "Batch":
    from msaudit.verify.batch import Batch
    from msaudit.verify.cases import Case, Settings, gather, source_of
    from msaudit.verify.runner import split_command

    if run is not None:
        if not paths and not random:
            raise click.UsageError("--run needs instances, folders or --random N")
        cases = gather(paths, random, seed)
    elif len(paths) != 2:
        raise click.UsageError("give an INSTANCE and a solver's OUTPUT, or --run 'SOLVER {}'")
    elif paths[0] == paths[1] == "-":
        raise click.UsageError("only one of INSTANCE and OUTPUT can be standard input")
    else:
        cases = [Case(0, paths[0], source_of(paths[0]), source_of(paths[1]), paths[1])]
    words = None if run is None else split_command(run)
    return Batch(
        cases, Settings(words, minsat, time_limit, certificates, strict, old_format), jobs, scheduler
    )


def _run(batch: "Batch", shrink: Path | None, show: Callable[[str], None], quiet: bool) -> Exception | None:
    """Return the fault that cut the batch short, if any, so that the finished verdicts are still reported."""
    judged = wrong = 0

    def on_verdict(verdict: Verdict) -> None:
        nonlocal judged, wrong
        judged += 1
        wrong += verdict.outcome == Outcome.WRONG
        for warning in verdict.warnings:
            say(printable(warning))
        if verdict.unreadable:
            tell(printable(verdict.reason))
        else:
            show(_line(verdict))

    def describe() -> str:
        total = len(batch.verdicts)
        bar = "#" * (BAR_WIDTH * judged // total)
        return ", ".join([f"[{bar:.<{BAR_WIDTH}}] {judged}/{total}", f"{wrong} wrong", *longest()])

    def longest() -> list[str]:
        return batch.activity.lines()[:1]

    def on_stall(line: str) -> None:
        if not quiet:
            tell(f"ms-verify: {line}")

    try:
        with stopping_on_signals(_interrupt), batch.activity.reporting_stalls(on_stall):
            with progress(describe):
                batch.judge(on_verdict)
            if shrink is not None:
                with progress(lambda: ", ".join(["shrinking", *longest()])):
                    batch.shrink(shrink, lambda line: say(printable(line)))
    except KeyboardInterrupt:
        say("; ".join(["interrupted", *batch.activity.lines()]))
    except Exception as error:
        return error
    return None


def _interrupt() -> None:
    raise KeyboardInterrupt


def _line(verdict: Verdict) -> str:
    line = str(verdict)
    if len(line) > MAX_TERMINAL_LINE and sys.stdout.isatty():
        return f"{line[:MAX_TERMINAL_LINE]}... (--json has it all)"
    return line


def _tell_own_faults(verdicts: Sequence[Verdict]) -> None:
    if faults := [verdict for verdict in verdicts if verdict.own_fault]:
        others = f" and {len(faults) - 1} more" if len(faults) > 1 else ""
        tell(printable(f"ms-verify: a fault of our own on {faults[0].name}{others}: {faults[0].reason}"))


def _exit_code(verdicts: Sequence[Verdict]) -> int:
    outcomes = {verdict.outcome for verdict in verdicts}
    if Outcome.WRONG in outcomes:
        return 1
    if any(verdict.own_fault for verdict in verdicts):
        return OWN_FAULT
    if any(verdict.unreadable for verdict in verdicts):
        return 2
    return 3 if Outcome.UNDECIDED in outcomes else 0
