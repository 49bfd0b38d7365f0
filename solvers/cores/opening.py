"""The start of a core-guided search: plain OLL, unless cores weighted by linear programming do better."""

from solvers.cores.linear import CorePacking
from solvers.cores.search import CoreSearch
from solvers.task import Task

PLAIN_WORK = 20_000_000
PACKING_WORK = 15_000_000
MOST_PACKING_WORK = 200_000_000
MOST_PACKED_TERMS = 20_000


def open_search(task: Task, search: CoreSearch | None = None) -> CoreSearch:
    """Give the plain search, new or paused, a head start; return it or the rival that overtook it."""
    search = search or CoreSearch(task)
    with task.budget.limited(PLAIN_WORK):
        search.advance()
    if search.solved or task.budget.spend(0) or task.model is None:
        return search
    if not 0 < len(search.objective.open_terms()) <= MOST_PACKED_TERMS:
        return search
    return packed_rival(task, search.lower) or search


def packed_rival(task: Task, lower: int | float) -> CoreSearch | None:
    """A new search that starts from the program's cores, if they soon give more than `lower`."""
    rival = CoreSearch(task)
    packing = CorePacking(rival)
    with task.budget.limited(PACKING_WORK):
        if rival.solved:
            return rival
        if not packing.looks_like_covering():
            return None
        packing.improve()
    if packing.bound() <= lower:
        return None
    with task.budget.limited(MOST_PACKING_WORK):
        packing.improve()
    packing.apply()
    rival.reformulate()
    return rival
