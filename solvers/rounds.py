"""Gives a depth-first search a lower bound that rises with time, by iterative deepening (Korf, 1985).

Stopped half way, such a search has open nodes next to the root, which prove no more than the root does. So
rounds come first: each is the same search below a ceiling, and proves that nothing costs less. Its steps
begin with `cutoff`, which cannot be undone, so they wait in a temporary file. A stopped run writes its
highest round and no other; a run that finishes writes none.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import IO, Self

from msformats.spool import spool
from solvers.budget import Budget
from solvers.ceilings import Ceilings
from solvers.copying import leave_time_to_copy
from solvers.task import Engine, Task

BYTES_IN_MEMORY = 1 << 24

CLOSING_WORK = 10_000_000
"""Where steps cannot be taken back, a stopped search closes its open nodes below a ceiling that took this."""
CLOSING_PATIENCE = 4


@dataclass
class Attempt:
    """A search on a copy of the task, whose steps have not joined the certificate."""

    task: Task
    steps: IO[bytes] | None

    def drop(self) -> None:
        if self.steps is not None:
            self.steps.close()


class Rounds:
    """Call `try_briefly`, `climb` and `finish` in turn, while they return False."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._held: Attempt | None = None
        self._lower_as_loaded = task.lower
        self._trial_work = 0
        self._ceilings = Ceilings(0, 0, 0)
        self._can_rewind = task.proof is None or task.proof.can_rewind
        self._has_an_end = min(task.budget.seconds_left, task.budget.work_left) < inf

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._hold(None)

    @staticmethod
    def are_possible(task: Task) -> bool:
        return task.proof is None or task.proof.version > 1

    @property
    def last_work(self) -> int:
        return self._ceilings.last_work

    @property
    def _held_lower(self) -> int | float:
        return self._lower_as_loaded if self._held is None else self._held.task.lower

    def try_briefly(self, search: Engine, work: int) -> bool:
        """Give the whole search a little work, and tell whether that ended the run."""
        self._trial_work = work
        self._hold(self._attempt(search, self._task.upper, work))
        if self._end_if_over():
            return True
        if not self.are_possible(self._task) or self._held_lower == self._lower_as_loaded:
            self._hold(None)
        return False

    def climb(self, search: Engine) -> bool:
        """Run rounds while they are cheap beside the whole search, and tell whether they ended the run."""
        task = self._task
        if not self.are_possible(task) or task.upper == inf:
            return False
        ceilings = self._ceilings = Ceilings(int(self._held_lower), int(task.upper), self._trial_work)
        while (ceiling := ceilings.next(int(task.upper))) is not None:
            limit = ceilings.work_limit
            attempt = self._attempt(search, ceiling, limit)
            finished, work = attempt.task.solved, attempt.task.budget.work
            if finished:
                attempt.task.lower = attempt.task.upper
                self._hold(attempt)
                if self._can_rewind or self._has_an_end:
                    task.raise_lower(attempt.task.lower)
            else:
                attempt.drop()
            if self._end_if_over():
                return True
            if not finished and work < limit:
                break  # The search gave up.
            ceilings.record(work, finished=finished)
        return False

    def finish(self, search: Engine, *, closes_its_scopes: bool = False) -> None:
        """Run the whole search. If it stops, the round that is held takes its place."""
        if self._held is None:
            search(self._task)
        elif self._can_rewind or closes_its_scopes:
            self._finish_in_place(search)
        elif self._has_an_end:
            self._finish_aside(search)
        else:
            self._finish_for_good(search)

    def _finish_in_place(self, search: Engine) -> None:
        task, proof = self._task, self._task.proof
        start = None if proof is None or not self._can_rewind else proof.mark()
        whole = self._run(search, task.copy(proof), inf)
        task.statistics.update(whole.statistics)
        if whole.solved:
            self._adopt(whole)
            return
        if proof is not None and start is not None:
            proof.rewind(start)
            if task.model is not None:
                proof.step("model", task.model)
        task.remarks += whole.remarks
        self._write_held()

    def _finish_aside(self, search: Engine) -> None:
        whole = self._attempt(search, self._task.upper, inf)
        if whole.task.solved:
            self._hold(whole)
        else:
            self._task.statistics.update(whole.task.statistics)
            whole.drop()
        self._write_held()

    def _finish_for_good(self, search: Engine) -> None:
        """Stream the steps. Once stopped, cut off at a ceiling that lets the open nodes be closed at once."""
        proof, quick = self._task.proof, self._ceilings.highest_within(CLOSING_WORK)
        assert proof is not None
        self._hold(None)
        whole, last_work = self._task.copy(proof), inf

        def close_open_nodes() -> None:
            nonlocal last_work
            if quick is None or whole.budget.work > last_work:
                whole.budget.stop()
            elif last_work == inf:
                last_work = whole.budget.work + CLOSING_PATIENCE * CLOSING_WORK
                proof.step("cutoff", quick.ceiling)
                whole.upper = min(whole.upper, quick.ceiling)

        self._run(search, whole, inf, close_open_nodes)
        self._task.statistics.update(whole.statistics)
        self._adopt(whole)

    def _attempt(self, search: Engine, ceiling: int | float, work: float) -> Attempt:
        proof = self._task.proof
        if proof is None:
            attempt = Attempt(self._task.copy(None), None)
        else:
            steps = spool(BYTES_IN_MEMORY)
            attempt = Attempt(self._task.copy(proof.part(steps, relocatable=proof.version > 1)), steps)
        part = attempt.task.proof
        try:
            if ceiling < attempt.task.upper:
                attempt.task.upper = ceiling
                if part is not None:
                    part.step("cutoff", int(ceiling))
            self._run(search, attempt.task, work)
            if part is not None:
                part.flush()
        except BaseException:
            attempt.drop()
            raise
        return attempt

    def _run(self, search: Engine, copy: Task, work: float, on_end: Callable[[], None] | None = None) -> Task:
        """Search a copy on a budget of its own, which passes work up, and models and the end down."""
        task, passed_up = self._task, 0
        copy.budget = budget = Budget(task.budget.seconds_left)

        def relay() -> None:
            nonlocal passed_up
            new_work, passed_up = budget.work - passed_up, budget.work
            if task.budget.spend(new_work) or self._must_end():
                (on_end or budget.stop)()
            if task.upper < copy.upper:
                copy.upper, copy.model = task.upper, task.model

        def share(_: int, model: str) -> None:
            task.offer(model)

        budget.on_poll, copy.on_model = relay, share
        with budget.limited(min(work, task.budget.work_left, 2**62)):
            search(copy)
        budget.on_poll = None
        task.budget.spend(budget.work - passed_up)
        return copy

    def _must_end(self) -> bool:
        """Whether the budget is over, the time left is needed for writing, or a model meets the bound."""
        task = self._task
        if self._held is not None and (part := self._held.task.proof) is not None:
            leave_time_to_copy(task.budget, part.flushed, to_a_file=self._can_rewind)
        return task.budget.poll() or self._held_lower >= task.upper

    def _end_if_over(self) -> bool:
        if over := self._must_end():
            self._write_held()
        return over

    def _hold(self, attempt: Attempt | None) -> None:
        if self._held is not None:
            self._held.drop()
        self._held = attempt

    def _write_held(self) -> None:
        proof, held = self._task.proof, self._held
        if held is None:
            return
        if proof is not None and held.steps is not None and held.task.lower > self._lower_as_loaded:
            proof.splice_file(held.steps)
        self._task.statistics.update(held.task.statistics)
        self._adopt(held.task)

    def _adopt(self, copy: Task) -> None:
        """Take over what a copy has proved, now that its steps are in the certificate."""
        self._task.raise_lower(min(copy.lower, copy.upper))
        self._task.remarks += [remark for remark in copy.remarks if remark not in self._task.remarks]
