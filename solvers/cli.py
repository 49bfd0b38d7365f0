"""`ms-solve`: the MaxSAT Evaluation's output and exit codes around `solve`."""

import click

from mscommand.frame import command
from mscommand.options import SECONDS
from mscommand.signals import stopping_on_signals
from mscommand.terminal import emit, progress, say
from solvers.api import VARIANTS, choose_search, run_solver
from solvers.engines import CHOICES
from solvers.options import format_option, jobs_option, minsat_option, problem_option, seed_option
from solvers.session import Session
from solvers.task import Task

EXAMPLE = """\
ms-solve instance.wcnf --time-limit 60
ms-solve graph.clq --problem clique --proof clique.cert"""


@command("ms-solve", example=EXAMPLE)
@click.argument("instance")
@click.option("--solver", type=click.Choice(list(CHOICES)), default="auto", help="The default is auto.")
@minsat_option
@click.option(
    "--variant", type=click.Choice(VARIANTS), help="Use maxsatz with this kind of cycle resolution."
)
@click.option("--no-reasoning", is_flag=True, help="Use minsatz with the clique partition as its only bound.")
@problem_option
@click.option("--proof", metavar="FILE", help="Also write a certificate.")
@click.option("--time-limit", type=SECONDS, help="Stop then, with the best model so far.")
@jobs_option
@seed_option
@format_option
def main(
    instance: str,
    solver: str,
    minsat: bool,
    variant: str | None,
    no_reasoning: bool,
    problem: str | None,
    proof: str | None,
    time_limit: float | None,
    jobs: int,
    seed: int,
    format: int,
    quiet: bool,
) -> int:
    """Solve INSTANCE (WCNF, CNF or OPB; - is standard input) and print `o`, `s` and `v` lines.

    Exit 30: optimum. 20: unsatisfiable. 10: a model, not proved optimal. 0: nothing known.
    2: bad usage or input. 1: a fault.
    """
    # A certificate is itself solver output, so on standard output it takes the place of those lines.
    own_lines = proof != "-"
    on_model = (lambda cost: emit(f"o {cost}")) if own_lines else None
    session = Session(
        minsat=minsat, time_limit=time_limit, jobs=jobs, seed=seed, format=format, warn=say, on_model=on_model
    )
    with stopping_on_signals(session.budget.stop):
        with progress(session.describe, enabled=own_lines):
            search = choose_search(solver, variant, not no_reasoning, jobs)
            outcome = run_solver(session, search, instance, problem, proof)
        task, answer = outcome.task, outcome.answer()
        for remark in task.remarks:
            say(f"ms-solve: {remark}")
        lines = [f"c nodes {task.statistics['nodes']}"]
        lines += [f"c {name} {count}" for name, count in sorted(task.statistics.items()) if name != "nodes"]
        if answer is not None:
            lines += answer.lines()
        if own_lines:
            lines += _closing_lines(task)
        emit("\n".join(lines))
    return _exit_code(task)


def _closing_lines(task: Task) -> list[str]:
    """The certificate's, less the `o` line that is out already, and with OPB's form of a model."""
    lines = [line for line in task.closing_lines() if not line.startswith("o ")]
    if task.formula.is_opb and (model := task.result().model) is not None:
        lines[-1] = " ".join(["v", *(f"{'-' * (literal < 0)}x{abs(literal)}" for literal in model)])
    return lines


def _exit_code(task: Task) -> int:
    if task.model is None:
        return 20 if task.solved else 0
    return 30 if task.solved else 10
