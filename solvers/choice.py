"""`auto`: core-guided search, unless branch and bound applies and its tree looks small enough.

Branch and bound can estimate its work by random probes. Core-guided search cannot, so it is tried
first, for a fraction of that estimate.
"""

from typing import NamedTuple

from msformats.formula import HARD
from solvers import cores
from solvers.cores.search import CoreSearch
from solvers.session import run_on_cores
from solvers.task import Engine, Task

MOST_MAXSATZ_VARIABLES = 400
MOST_MINSATZ_VARIABLES = 5_000

FIRST_CORES_WORK = 2_000_000
FLIPS = 20_000
PROBES = 16
MOST_ESTIMATING_WORK = 60_000_000
CORES_SHARE = 1 / 16
MOST_CORES_WORK = 1_000_000_000
# About a day. Beyond it neither search is likely to finish, and the cores give the better lower bound.
HOPELESS_WORK = 1e13


class Plan(NamedTuple):
    work: float
    engine: Engine


def run(task: Task, jobs: int = 1) -> None:
    if task.solved:
        return
    if task.formula.variables > MOST_MINSATZ_VARIABLES:
        _run_cores(task, jobs, None)
        return
    search = CoreSearch(task)
    _advance(search, FIRST_CORES_WORK)
    plan = None if search.solved else _plan_branch_and_bound(task)
    if plan is None or plan.work > HOPELESS_WORK:
        _run_cores(task, jobs, search)
        return
    trial = min(CORES_SHARE * plan.work, MOST_CORES_WORK)
    with task.budget.limited(trial):
        search = cores.open_search(task, search)
        search.advance()
    if search.solved or task.budget.spend(0):
        search.finish()
    else:
        del search
        run_on_cores(plan.engine, task, jobs)


def _advance(search: CoreSearch, work: float) -> None:
    with search.task.budget.limited(work):
        search.advance()


def _run_cores(task: Task, jobs: int, search: CoreSearch | None) -> None:
    if jobs == 1 or (search is not None and search.solved):
        cores.open_search(task, search).finish()
    else:
        from solvers.parallel.race import run_race

        run_race([cores.run], task, jobs)


def _plan_branch_and_bound(task: Task) -> Plan | None:
    """The branch and bound that suits the formula, if one does, with the work it would take.

    The estimates are good only where the engines' bounds are: for MinSatz on graphs and MinSAT, and for
    MaxSatz where most clauses are soft. A clause that outweighs the best model is as good as hard.
    """
    from solvers import minsatz

    formula = task.formula
    *_, long_hard = hard = formula.length_counts(int(min(max(task.upper, 2), HARD)))
    mostly_soft = 2 * sum(hard) <= len(formula)
    if minsatz.accepts(formula, task.minsat) and (long_hard == 0 or (task.minsat and mostly_soft)):
        estimate, engine = minsatz.estimate, minsatz.run
    elif mostly_soft and not task.minsat and formula.variables <= MOST_MAXSATZ_VARIABLES:
        from solvers import maxsatz

        estimate, engine = maxsatz.estimate, maxsatz.run
    else:
        return None
    from solvers.local_search import improve

    with task.budget.limited(MOST_ESTIMATING_WORK):
        improve(task, FLIPS)
    with task.budget.limited(MOST_ESTIMATING_WORK):
        work = estimate(task, PROBES)
        return None if task.budget.spend(0) else Plan(work, engine)
