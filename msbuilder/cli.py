"""`ms-builder`: the command line around `build`."""

import sys

import click

from msbuilder.api import run_builder
from msbuilder.engines import ENGINES
from mscommand.frame import command
from mscommand.options import SECONDS
from mscommand.signals import stopping_on_signals
from mscommand.terminal import progress, say
from msformats.result import Result, Status
from solvers.options import format_option, jobs_option, minsat_option, problem_option, seed_option
from solvers.session import Session

EXAMPLE = """\
ms-builder instance.wcnf -o proof.cert
ms-checker instance.wcnf proof.cert"""


@command("ms-builder", example=EXAMPLE)
@click.argument("instance")
@click.option("-o", "--output", metavar="FILE", default="-", help="Write here, not to standard output.")
@minsat_option
@click.option("--engine", type=click.Choice(list(ENGINES)), default="auto", help="The default is auto.")
@problem_option
@click.option("--time-limit", type=SECONDS, help="Stop then, with a certificate of the bounds so far.")
@click.option("--solution", metavar="FILE", help="Start from the model in this solver output.")
@click.option("--check", is_flag=True, help="Also stream the certificate through the checker.")
@jobs_option
@seed_option
@format_option
def main(
    instance: str,
    output: str,
    minsat: bool,
    engine: str,
    problem: str | None,
    time_limit: float | None,
    solution: str | None,
    check: bool,
    jobs: int,
    seed: int,
    format: int,
    quiet: bool,
) -> int:
    """Write a certificate of the optimum of INSTANCE (WCNF, CNF or OPB; - is standard input).

    Exit 0: the optimum or unsatisfiability is proved. 3: stopped, with a certificate of the bounds so far.
    2: bad usage or input. 1: a fault.
    """
    session = Session(minsat=minsat, time_limit=time_limit, jobs=jobs, seed=seed, format=format, warn=say)
    fills_terminal = output == "-" and sys.stdout is not None and sys.stdout.isatty()
    with stopping_on_signals(session.budget.stop), progress(session.describe, enabled=not fills_terminal):
        outcome = run_builder(session, instance, output, engine, solution, check, problem)
    for remark in outcome.task.remarks:
        say(f"ms-builder: {remark}")
    result, answer = outcome.task.result(), outcome.answer()
    say(f"ms-builder: {_summary(result)}")
    for line in [] if answer is None else answer.lines():
        say(f"ms-builder: {line.removeprefix('c ')}")
    return 3 if result.status is Status.BOUNDS else 0


def _summary(result: Result) -> str:
    if result.status is Status.BOUNDS:
        return f"stopped with the bounds {result.lower} and {result.upper}"
    return f"optimum {result.upper}" if result.status is Status.OPTIMUM else "unsatisfiable"
