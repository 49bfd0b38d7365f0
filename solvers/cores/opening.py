"""The start of a core-guided search: plain OLL, unless a start from a linear program does better."""

from solvers.cores.clique_packing import CliquePacking
from solvers.cores.core_packing import CorePacking
from solvers.cores.search import CoreSearch
from solvers.task import Task

PLAIN_WORK = 20_000_000
PACKING_WORK = 15_000_000
MOST_PACKING_WORK = 200_000_000
MOST_PACKED_TERMS = 20_000
# A rival is a second copy of the formula.
MOST_PACKED_LITERALS = 3_000_000


def open_search(task: Task, search: CoreSearch | None = None) -> CoreSearch:
    """Give the plain search, new or paused, a head start; return it or the rival that overtook it."""
    search = search or CoreSearch(task)
    with task.budget.limited(PLAIN_WORK):
        search.advance()
    if search.solved or task.budget.spend(0) or task.model is None:
        return search
    if task.formula.literal_count > MOST_PACKED_LITERALS:
        return search
    terms = len(search.objective.open_terms())
    if not 0 < terms <= MOST_PACKED_TERMS:
        return search
    # Cliques of terms say little about a formula in which most variables are something else.
    mostly_terms = 3 * terms >= task.formula.variables
    for kind in (CliquePacking, CorePacking) if mostly_terms else (CorePacking,):
        if rival := packed_rival(task, kind, search.lower):
            return rival
    return search


def packed_rival(
    task: Task, kind: type[CliquePacking | CorePacking], lower: int | float
) -> CoreSearch | None:
    """A new search that starts from the program's weights, if they soon give more than `lower`."""
    rival = CoreSearch(task)
    if rival.solved:
        return rival
    packing = kind(rival)
    with task.budget.limited(PACKING_WORK):
        if task.budget.spend(0) or not packing.applies():
            return None
        packing.improve()
    if packing.bound() <= lower:
        return None
    with task.budget.limited(MOST_PACKING_WORK):
        packing.improve()
    packing.apply()
    rival.reformulate()
    return rival
