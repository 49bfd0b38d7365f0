"""Branch and bound on several cores, by cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011).

The top of the tree is cut into cubes. Workers search below them, largest first, and each finished search
is spliced in as one scope, which leaves the clause that excludes its cube. Lemmas over those clauses then
close the tree.

A part cites its own clauses by relative ids, so it is spliced in as soon as it is finished. Version 1 has
none: there a part is told its first id, and waits for the parts that started before it.
"""

from collections import deque

from msformats.proof import ProofWriter
from solvers.budget import Budget
from solvers.parallel.cubes import Cube, choose_cubes
from solvers.parallel.team import Order, Part, Team
from solvers.rounds import Rounds
from solvers.task import Engine, Task

WARM_UP_WORK = 4_000_000
WARM_UP_WORK_PER_LITERAL = 300
"""Each cube's engine loads the whole formula. A search that is shorter than all that loading runs alone."""
ROOT_WORK = 10_000_000
SHORT_ROUND_WORK = 20_000_000
"""Below this, starting a process for each of many cubes would cost more than their balance gains."""


def run_split(engine: Engine, task: Task, jobs: int, *, warm_up_work: int | None = None) -> None:
    """Behave as `engine(task)`, on `jobs` cores.

    The engine must honour `task.assumptions`, and write each id that it cites with `cite` or `cited`.
    """
    if jobs <= 1:
        engine(task)
        return
    if warm_up_work is None:
        warm_up_work = max(WARM_UP_WORK, WARM_UP_WORK_PER_LITERAL * task.formula.literal_count)
    lower_as_loaded = task.lower
    with Rounds(task) as rounds:
        if rounds.try_briefly(engine, warm_up_work):
            return
        cubes, few_cubes = choose_cubes(task, jobs), choose_cubes(task, jobs, last_turns=1)
        if len(cubes) == 1:
            engine(task)
            return

        def conquer_round(task: Task) -> None:
            _conquer(engine, task, jobs, few_cubes if rounds.last_work < SHORT_ROUND_WORK else cubes)

        if not rounds.climb(conquer_round):
            rounds.finish(lambda task: _conquer(engine, task, jobs, cubes), closes_its_scopes=True)
    if not task.solved and task.lower == lower_as_loaded:
        _bound_the_root(engine, task, min(warm_up_work, ROOT_WORK))


def _bound_the_root(engine: Engine, task: Task, work: int) -> None:
    """Some refuted cubes bound nothing, but the root does."""
    spent_budget, task.budget = task.budget, Budget()
    try:
        with task.budget.limited(work):
            engine(task)
    finally:
        task.budget = spent_budget


def _conquer(engine: Engine, task: Task, jobs: int, cubes: list[Cube]) -> None:
    waiting = deque(_orders(engine, task, cubes))
    finished: list[Part] = []
    clause_ids: dict[Cube, int] = {}
    with Team(task) as team:
        for _ in cubes:
            while waiting and len(team) < jobs and not task.budget.poll():
                team.start(waiting.popleft())
            # Only now, so that no core idles while a part is copied.
            _splice_finished(task, finished, clause_ids)
            part = team.next_part(task.lower)
            if part is None or not part.report.solved:
                # Without this cube the tree cannot be closed, so the others are of no use.
                task.remarks += [] if part is None else part.report.remarks
                team.stop()
                while team.next_part(task.lower):
                    pass
                return
            finished.append(part)
        _splice_finished(task, finished, clause_ids)
    if task.proof is not None:
        _close_tree(task.proof, clause_ids)
    task.raise_lower(task.upper)


def _orders(engine: Engine, task: Task, cubes: list[Cube]) -> list[Order]:
    if task.proof is None or task.proof.version > 1:
        return [Order(engine, task.seed, cube, relocatable=True) for cube in cubes]
    return [
        Order(engine, task.seed, cube, first_id) for first_id, cube in enumerate(cubes, task.proof.next_id)
    ]


def _splice_finished(task: Task, parts: list[Part], clause_ids: dict[Cube, int]) -> None:
    """Write each part whose turn it is as a scope, and note the id of the clause that excludes its cube."""
    if (proof := task.proof) is None:
        return
    while part := next((part for part in parts if part.order.first_id in (None, proof.next_id)), None):
        parts.remove(part)
        proof.step("assume", *part.order.assumptions, 0)
        part.splice_into(proof)
        clause_ids[part.order.assumptions] = proof.adding("end", 1)


def _close_tree(proof: ProofWriter, clause_ids: dict[Cube, int]) -> None:
    """Resolve the clauses of siblings into their parent's, up to the empty clause of the root."""
    for cube in list(clause_ids):
        while cube and cube in clause_ids and (sibling := (*cube[:-1], -cube[-1])) in clause_ids:
            hints = clause_ids.pop(cube), clause_ids.pop(sibling)
            cube = cube[:-1]
            clause_ids[cube] = proof.adding(
                "lemma", 1, *(-literal for literal in cube), 0, *map(proof.cited, hints), 0
            )
