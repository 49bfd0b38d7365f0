"""What the textbook solvers cannot do, said before they start."""

from msformats.formula import HARD
from solvers.task import Task


def refuse_minsat(task: Task) -> None:
    if task.minsat:
        raise ValueError("the textbook solvers are for MaxSAT; for MinSAT use the solver minsatz")


def refuse_hard_clauses(task: Task) -> None:
    formula = task.formula
    if any(formula.length_counts(HARD)):
        number = next(index + 1 for index in range(len(formula)) if formula.weight(index) == HARD)
        raise ValueError(
            f"clause {number} is hard, and an approximation cannot promise to satisfy it; "
            "use an exact solver, such as textbook"
        )
