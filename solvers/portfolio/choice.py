"""`auto`: core-guided search, unless branch and bound applies and its tree looks small enough.

Branch and bound can estimate its work by random probes. Core-guided search cannot, so it is tried
first, for a fraction of that estimate.
"""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from msformats.formula import HARD
from solvers import cores
from solvers.cores.search import CoreSearch
from solvers.engines import ENGINES, Row
from solvers.task import Task

MOST_MAXSATZ_VARIABLES = 400
MOST_MINSATZ_VARIABLES = 5_000

FIRST_CORES_WORK = 2_000_000
FLIPS = 20_000
PROBES = (4, 16)
# More probes follow only if the first ones cost less than this.
CHEAP_ESTIMATE = 4_000_000
MOST_ESTIMATING_WORK = 60_000_000
CORES_SHARE = 1 / 32
# On a graph the cores finish early or not at all.
MOST_CORES_WORK_ON_A_GRAPH = 100_000_000
MOST_CORES_WORK = 1_000_000_000
# About a day. Beyond it neither search is likely to finish, and the cores give the better lower bound.
HOPELESS_WORK = 1e13


class Plan(NamedTuple):
    engine: Row
    cores_trial: float


def run(task: Task, jobs: int = 1) -> None:
    if task.solved:
        return
    if task.formula.variables > MOST_MINSATZ_VARIABLES or task.formula.inequality_count:
        _run_cores(task, jobs, None)
        return
    search = CoreSearch(task)
    with task.budget.limited(FIRST_CORES_WORK):
        search.advance()
    plan = None if search.solved else _plan_branch_and_bound(task)
    if plan is None:
        _run_cores(task, jobs, search)
        return
    with task.budget.limited(plan.cores_trial):
        search = cores.open_search(task, search)
        search.advance()
    if search.solved or task.budget.spend(0):
        search.finish()
    else:
        del search
        plan.engine.run(task, jobs)


def _run_cores(task: Task, jobs: int, search: CoreSearch | None) -> None:
    if jobs == 1 or (search is not None and search.solved):
        cores.open_search(task, search).finish()
    else:
        ENGINES["cores"].run(task, jobs)


def _plan_branch_and_bound(task: Task) -> Plan | None:
    """The branch and bound that suits the formula, if one does, with the work that the cores get first.

    The estimates are good only where the engines' bounds are: for MinSatz on graphs and MinSAT, and for
    MaxSatz where most clauses are soft. A clause that outweighs the best model is as good as hard.
    """
    formula = task.formula
    hard = formula.length_counts(int(min(max(task.upper, 2), HARD)))
    longer_soft = sum(formula.length_counts(1)[2:]) - sum(hard[2:])
    mostly_soft = 2 * sum(hard) <= len(formula)
    is_graph = longer_soft == 0 and hard[3] == 0
    if is_graph or (task.minsat and mostly_soft):
        from solvers import minsatz

        most = MOST_CORES_WORK_ON_A_GRAPH if is_graph else MOST_CORES_WORK
        return _plan(task, ENGINES["minsatz"], minsatz.estimate, most)
    if mostly_soft and formula.variables <= MOST_MAXSATZ_VARIABLES:
        from solvers import maxsatz

        return _plan(task, ENGINES["maxsatz"], maxsatz.estimate, MOST_CORES_WORK)
    return None


def _plan(
    task: Task, engine: Row, estimate: Callable[[Task, int], float], most_cores_work: int
) -> Plan | None:
    from solvers.local_search import improve

    with task.budget.limited(MOST_ESTIMATING_WORK):
        improve(task, FLIPS)
    work, start = inf, task.budget.work
    for probes in PROBES:
        with task.budget.limited(MOST_ESTIMATING_WORK):
            guess = estimate(task, probes)
            if task.budget.spend(0):
                break
        work = guess
        if task.budget.work - start > CHEAP_ESTIMATE:
            break
    return Plan(engine, min(CORES_SHARE * work, most_cores_work)) if work <= HOPELESS_WORK else None
