"""The searches take turns until one finishes, or until a tree search promises to finish sooner."""

from functools import partial
from math import inf

from msformats.spool import spool
from solvers.engines import ENGINES, Row
from solvers.portfolio.members import Prover
from solvers.portfolio.trees import estimate_tree, plan_tree_search
from solvers.portfolio.turns import Turns
from solvers.task import Engine, Task

FIRST_TRY_WORK = 2_000_000
# A tree search takes over when the others have had this share of the work that it expects.
SHARE_BEFORE_A_TREE = 1 / 32
# A better model makes a smaller tree, so it is estimated again when the work has grown by this factor.
REPLANNING_GROWTH = 4
LEAST_REPLANNING_WORK = 50_000_000
# Several jobs wait this long for a tree search to be due. If it is not by then, they race.
MOST_WORK_ALONE = 100_000_000
MOST_LITERALS_FOR_A_FLOOR = 1_000_000
WORK_A_SECOND = 100_000_000


def run(task: Task, jobs: int = 1) -> None:
    if task.solved:
        return
    rows = [(name, row) for name, row in ENGINES.items() if row.prior and not row.objection(task)]
    with Turns(task, rows) as turns:
        turns.run_until(FIRST_TRY_WORK)
        tree, work = run_until_a_tree_is_due(turns, alone=jobs == 1)
        best = turns.conclude()
        if turns.is_over:
            turns.write(best)
        elif tree is not None:
            hand_over(turns, best, partial(tree.run, jobs=jobs), work)
        else:
            turns.write(None)
            race(task, rows, jobs)


def run_above_a_floor(task: Task, tree: Row, jobs: int, **options: object) -> None:
    """For a tree search that was asked for by name. If time looks short, `cores` first secures a bound."""
    work_left = WORK_A_SECOND * task.budget.seconds_left
    is_small = task.formula.literal_count <= MOST_LITERALS_FOR_A_FLOOR
    if not is_small or (work := estimate_tree(task, tree)) < work_left or task.solved:
        tree.run(task, jobs, **options)
        return
    with Turns(task, [("cores", ENGINES["cores"])]) as turns:
        turns.run_until(min(WORK_A_SECOND, work_left / 4))
        best = turns.conclude()
        if turns.is_over:
            turns.write(best)
        else:
            hand_over(turns, best, lambda task: tree.run(task, jobs, **options), work)


def run_until_a_tree_is_due(turns: Turns, alone: bool) -> tuple[Row | None, float]:
    """That search and its estimate, or None if the run is over or is for the jobs to race."""
    tree, work, planned_for = None, inf, None
    while not turns.is_over:
        if turns.task.upper != planned_for:
            tree, work = plan_tree_search(turns.task)
            planned_for = turns.task.upper
        due = SHARE_BEFORE_A_TREE * work
        if not alone and due > MOST_WORK_ALONE:
            break
        turns.run_until(min(due, max(REPLANNING_GROWTH * turns.work, LEAST_REPLANNING_WORK)))
        if turns.work >= due:
            return tree, work
    return None, inf


def hand_over(turns: Turns, held: Prover | None, tree: Engine, work: float) -> None:
    """Run the tree search. If it is stopped below the bound that is `held`, that takes its place."""
    task, proof = turns.task, turns.proof
    with spool() as aside:
        may_be_stopped = 4 * work > WORK_A_SECOND * task.budget.seconds_left
        if proof is not None and not proof.can_rewind and may_be_stopped:
            task.proof = proof.part(aside)
        own = task.proof
        start = own.mark() if own is not None and own.can_rewind else None
        if task.upper < turns.as_loaded.upper:
            task.log_model()
        tree(task)
        task.proof = proof
        if held is not None and held.lower > task.lower and not task.solved and (own is None or start):
            if own is not None and start is not None:
                own.rewind(start)
            turns.write(held)
        elif proof is not None and own is not None and own is not proof:
            own.flush()
            proof.splice_file(aside)


def race(task: Task, rows: list[tuple[str, Row]], jobs: int) -> None:
    """Deal the members out to the jobs, provers first."""
    from solvers.parallel.race import run_race

    rows = sorted(rows, key=lambda entry: not entry[1].proves)
    hands = [rows[job::jobs] for job in range(min(jobs, len(rows)))]
    run_race([partial(take_turns, rows=hand) for hand in hands], task, jobs)


def take_turns(task: Task, rows: list[tuple[str, Row]]) -> None:
    with Turns(task, rows) as turns:
        turns.run_until(inf)
        turns.write(turns.conclude())
