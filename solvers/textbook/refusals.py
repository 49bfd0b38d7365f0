"""What the textbook solvers cannot do, said before they start."""

from msformats.formula import HARD
from solvers.task import Task


def refuse_minsat(task: Task) -> None:
    if task.minsat:
        raise ValueError("the textbook solvers are for MaxSAT; for MinSAT use the solver minsatz")


def refuse_hard_clauses(task: Task) -> None:
    for number, (weight, _) in enumerate(task.formula, 1):
        if weight == HARD:
            raise ValueError(
                f"clause {number} is hard, and an approximation cannot promise to satisfy it; "
                "use an exact solver, such as textbook"
            )
