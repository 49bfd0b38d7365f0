"""The formulas on which the depth-first searches have good bounds, and so good estimates of their trees."""

from typing import NamedTuple

from msformats.formula import HARD
from solvers.task import Task

MOST_MAXSATZ_VARIABLES = 400
MOST_MINSATZ_VARIABLES = 5_000


class _Shape(NamedTuple):
    is_graph: bool
    mostly_soft: bool


def suits_maxsatz(task: Task) -> bool:
    if task.formula.variables > MOST_MAXSATZ_VARIABLES:
        return False
    shape = _shape_of(task)
    return shape.mostly_soft and not shape.is_graph


def suits_minsatz(task: Task) -> bool:
    if task.formula.variables > MOST_MINSATZ_VARIABLES:
        return False
    shape = _shape_of(task)
    return shape.is_graph or (task.minsat and shape.mostly_soft)


def _shape_of(task: Task) -> _Shape:
    """A clause that outweighs the best model is as good as hard."""
    formula = task.formula
    hard = formula.length_counts(int(min(max(task.upper, 2), HARD)))
    longer_soft = sum(formula.length_counts(1)[2:]) - sum(hard[2:])
    return _Shape(is_graph=longer_soft == 0 and hard[3] == 0, mostly_soft=2 * sum(hard) <= len(formula))
