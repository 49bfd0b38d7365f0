"""Branch and bound on several cores, by cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011).

The top of the tree is cut into cubes. Workers search below them, largest first, and each finished search
is spliced in as one scope, which leaves the clause that excludes its cube. Lemmas over those clauses then
close the tree.

Parts are spliced in the order they finish, yet each must know its first id when it starts. So every part
starts past the ids of all the cubes' clauses, and its scope is padded up to there with tautologies.
"""

from collections import deque
from collections.abc import Callable
from tempfile import SpooledTemporaryFile

from msformats.proof import ProofWriter
from solvers.budget import Budget
from solvers.parallel.cubes import Cube, choose_cubes
from solvers.parallel.team import Order, Part, Team, copy_of, splice_file
from solvers.task import Engine, Task

WARM_UP_WORK = 10_000_000
WARM_UP_WORK_PER_LITERAL = 300
"""Each cube's engine loads the whole formula. A search that is shorter than all that loading runs alone."""
WARM_UP_BYTES_IN_MEMORY = 1 << 24


def run_split(engine: Engine, task: Task, jobs: int, *, warm_up_work: int | None = None) -> None:
    """Behave as `engine(task)`, on `jobs` cores. The engine must honour `task.assumptions`."""
    if jobs <= 1:
        engine(task)
        return
    if warm_up_work is None:
        warm_up_work = max(WARM_UP_WORK, WARM_UP_WORK_PER_LITERAL * task.formula.literal_count)
    if _search_alone(engine, task, task.budget, warm_up_work, keep=task.budget.poll):
        return
    cubes = choose_cubes(task, jobs)
    if len(cubes) == 1:
        engine(task)
        return
    _conquer(engine, task, jobs, cubes)
    if not task.solved:
        # Some refuted cubes bound nothing, but the root does.
        _search_alone(engine, task, Budget(), min(warm_up_work, WARM_UP_WORK), keep=lambda: True)


def _conquer(engine: Engine, task: Task, jobs: int, cubes: list[Cube]) -> None:
    waiting = deque(cubes)
    clause_ids: dict[Cube, int] = {}
    refuted = 0
    with Team(task) as team:
        while refuted < len(cubes):
            while waiting and len(team) < jobs and not task.budget.poll():
                team.start(Order(engine, task.seed, waiting.popleft(), skipped_ids=len(cubes) - refuted))
            part = team.next_part(task.lower)
            if part is None:
                return
            if not part.report.solved:
                # Without this cube the tree cannot be closed, so the others are of no use.
                waiting.clear()
                team.stop()
                task.remarks += [remark for remark in part.report.remarks if remark not in task.remarks]
                continue
            if task.proof is not None:
                clause_ids[part.order.assumptions] = _splice_scope(task.proof, part, len(cubes) - refuted)
            refuted += 1
    if task.proof is not None:
        _close_tree(task.proof, clause_ids)
    task.raise_lower(task.upper)


def _search_alone(engine: Engine, task: Task, budget: Budget, work: int, keep: Callable[[], bool]) -> bool:
    """Search briefly, and tell whether its steps were kept: if it finished, or else if `keep()`."""

    def share(_: int, model: str) -> None:
        task.offer(model)

    with SpooledTemporaryFile(WARM_UP_BYTES_IN_MEMORY) as steps:
        trial = copy_of(task, task.proof, steps)
        trial.budget, trial.statistics, trial.on_model = budget, task.statistics, share
        with budget.limited(work):
            engine(trial)
        if not trial.solved and not keep():
            return False
        if task.proof is not None and trial.proof is not None:
            trial.proof.flush()
            splice_file(task.proof, steps)
    task.raise_lower(trial.lower)
    task.remarks += [remark for remark in trial.remarks if remark not in task.remarks]
    return True


def _splice_scope(proof: ProofWriter, part: Part, padding: int) -> int:
    """Write the part as a scope, and return the id of the clause that excludes its cube."""
    clause_id = proof.next_id
    proof.step("assume", *part.order.assumptions, 0)
    for _ in range(padding):
        proof.adding("lemma", 1, "-1 1 0 0")
    part.splice_into(proof)
    proof.next_id = clause_id
    return proof.adding("end", 1)


def _close_tree(proof: ProofWriter, clause_ids: dict[Cube, int]) -> None:
    """Resolve the clauses of siblings into their parent's, up to the empty clause of the root."""
    for cube in list(clause_ids):
        while cube and cube in clause_ids and (sibling := (*cube[:-1], -cube[-1])) in clause_ids:
            hints = clause_ids.pop(cube), clause_ids.pop(sibling)
            cube = cube[:-1]
            clause_ids[cube] = proof.adding("lemma", 1, *(-literal for literal in cube), 0, *hints, 0)
