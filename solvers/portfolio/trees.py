"""Depth-first branch and bound cannot pause, but it can estimate its tree by random probes."""

from math import inf
from typing import NamedTuple

from solvers.engines import ENGINES, Row
from solvers.task import Task

PROBES = (4, 16)
# More probes follow only if the first ones cost less than this.
CHEAP_ESTIMATE = 4_000_000
MOST_ESTIMATING_WORK = 60_000_000
FLIPS = 20_000


class Plan(NamedTuple):
    row: Row | None
    work: float


def plan_tree_search(task: Task) -> Plan:
    """The first such engine that suits the formula, with the work that it expects."""
    for row in ENGINES.values():
        if row.suits is not None and not row.objection(task) and row.suits(task):
            return Plan(row, estimate_tree(task, row))
    return Plan(None, inf)


def estimate_tree(task: Task, row: Row) -> float:
    from solvers.local_search import improve

    with task.budget.limited(MOST_ESTIMATING_WORK):
        improve(task, FLIPS)
    work, start = inf, task.budget.work
    for probes in PROBES:
        with task.budget.limited(MOST_ESTIMATING_WORK):
            guess = row.load().estimate(task, probes)
            if task.budget.spend(0):
                break
        work = guess
        if task.budget.work - start > CHEAP_ESTIMATE:
            break
    return work
