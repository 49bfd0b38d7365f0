"""Races engines and seeds on one task. They share their models; only one's steps enter the certificate."""

from collections.abc import Sequence

from solvers.parallel.team import Order, Part, Team
from solvers.task import Engine, Task


def run_race(engines: Sequence[Engine], task: Task, jobs: int) -> None:
    """Behave as an engine. The jobs take the engines in turn, with the next seed in each new round."""
    if jobs <= 1:
        engines[0](task)
        return
    with Team(task) as team:
        # The winner may write the classic dialect, so nothing is logged until it is known.
        proof, task.proof = task.proof, None
        try:
            for job in range(jobs):
                team.start(Order(engines[job % len(engines)], task.seed + job // len(engines)))
            best = _best_part(team)
        finally:
            task.proof = proof
        if proof is not None:
            if best is not None and best.report.classic and not proof.classic:
                proof.restart(classic=True)
            if best is not None:
                best.splice_into(proof)
            # Its steps rely on the upper bound that it knew, so a better model comes after them.
            task.log_model()
    if best is not None:
        task.raise_lower(best.report.lower)
        task.remarks += best.report.remarks


def _best_part(team: Team) -> Part | None:
    """The first part that meets the best model, or else the one with the highest lower bound."""
    best = None
    while (part := team.next_part(-1 if best is None else best.report.lower)) is not None:
        if best is None or part.report.lower > best.report.lower:
            best = part
    return best
