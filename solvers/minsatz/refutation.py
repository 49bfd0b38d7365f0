"""Shows that the last component has no solution that takes the whole formula below its upper bound.

The search takes turns with a ladder, which keeps a lower bound ready for a stop. The ladder's share is small,
unless the budget is limited and the forecast says that the search will not end within it.
"""

from collections.abc import Callable
from functools import cached_property
from math import inf

from solvers.copying import leave_time_to_copy
from solvers.minsatz.component import Component
from solvers.minsatz.draft import Draft
from solvers.minsatz.forecast import Forecast
from solvers.minsatz.ladder import Ladder
from solvers.minsatz.log import Log
from solvers.minsatz.search import bound_at_root
from solvers.minsatz.searcher import TURN_WORK, Searcher
from solvers.task import Task

LADDER_SHARE = 1 / 64
HOPELESS_LADDER_SHARE = 15 / 16
PROBING_SHARE = 1 / 32
# A rung may take this share of the work that is left: its cost is a guess, and its proof must be copied.
LAST_RUNG_SHARE = 0.6

# Beyond this the finished branches go to the certificate, so that the temporary folder need not hold it all.
MOST_HELD_BYTES = 1 << 31


class Refutation:
    def __init__(self, task: Task, searcher: Searcher, on_solution: Callable[[], None]) -> None:
        self.task, self.searcher = task, searcher
        self.component: Component = searcher.component
        self.component.on_solution = on_solution
        self.others = int(task.lower)
        self.seconds = task.budget.seconds_left
        # Below assumptions a stopped search is of no use to the caller, so it needs no draft and no ladder.
        self.is_limited = not task.assumptions and min(self.seconds, task.budget.work_left) < inf
        self.may_cut_off = not task.assumptions and (task.proof is None or task.proof.version > 1)
        self.draft = Draft(task.proof) if task.proof is not None and not task.assumptions else None
        self.search = searcher.new_search(self.new_log())
        self.ladder: Ladder | None = None
        self.probing_work = 0

    def new_log(self) -> Log | None:
        if self.draft is not None:
            return Log(self.component, self.draft.writer, self.commit_if_due)
        return Log(self.component, self.task.proof) if self.task.proof is not None else None

    @cached_property
    def forecast(self) -> Forecast:
        return Forecast(self.search, self.searcher.new_search(), self.component)

    def run(self) -> None:
        try:
            self.follow_upper_bound()
            while not (self.search.is_finished or self.task.solved or self.must_stop()):
                self.take_turn()
                self.follow_upper_bound()
            self.conclude()
        finally:
            for held in (self.draft, self.ladder):
                if held is not None:
                    held.close()

    def follow_upper_bound(self) -> None:
        self.component.ceiling = int(min(self.component.ceiling, max(self.task.upper - self.others, 0)))

    def must_stop(self) -> bool:
        if self.ladder is not None and self.task.proof is not None:
            leave_time_to_copy(self.task.budget, self.ladder.size, to_a_file=self.task.proof.can_rewind)
        return self.task.budget.spend(0)

    @property
    def work(self) -> int:
        return self.search.work + self.probing_work + (self.ladder.work if self.ladder else 0)

    @property
    def work_left(self) -> float:
        """At the pace so far. Without a time limit the clock plays no part."""
        budget = self.task.budget
        if self.seconds == inf:
            return budget.work_left
        pace = self.work / max(self.seconds - budget.seconds_left, 1e-3)
        return min(budget.work_left, pace * budget.seconds_left)

    def take_turn(self) -> None:
        is_hopeless = self.probing_work > 0 and self.forecast.is_hopeless(self.work_left)
        if self.is_due_to_probe():
            self.forecast.probe(TURN_WORK // 4)
            self.probing_work = self.forecast.prober.work
        elif self.is_due_to_climb(HOPELESS_LADDER_SHARE if is_hopeless else LADDER_SHARE):
            self.climb(LAST_RUNG_SHARE * self.work_left if is_hopeless else inf)
        else:
            self.search.advance(TURN_WORK)
        if not self.search.is_finished:
            self.searcher.walk_on(eagerly=is_hopeless)

    def is_due_to_probe(self) -> bool:
        is_due = self.is_limited and self.probing_work + TURN_WORK // 4 < PROBING_SHARE * self.work
        return is_due and self.forecast.wants_probes

    def is_due_to_climb(self, share: float) -> bool:
        if self.ladder is None:
            return self.may_cut_off and share * self.work > TURN_WORK
        return self.ladder.bound < self.ladder.top and self.ladder.work + TURN_WORK < share * self.work

    def climb(self, affordable: float) -> None:
        if self.ladder is None:
            root_bound = bound_at_root(self.component, self.searcher.reasoning)
            self.ladder = Ladder(self.component, root_bound, self.searcher.new_search, self.task.proof)
        else:
            self.ladder.climb(TURN_WORK, affordable)
        if self.ladder.highest is not None:
            self.task.raise_lower(self.others + self.ladder.bound)

    def commit_if_due(self) -> None:
        """Between outermost branches: stop holding back a search that will end, or has grown too long."""
        assert self.draft is not None
        if self.may_cut_off and self.draft.certificate.is_relocatable:
            return  # A rung cites the certificate's own clauses by their distance, which must not change.
        is_long = self.draft.writer.flushed > MOST_HELD_BYTES
        if self.forecast.is_safe(self.work_left) if self.probing_work else is_long:
            self.draft.commit()

    def conclude(self) -> None:
        task, rung = self.task, self.ladder.highest if self.ladder else None
        if self.search.is_finished:
            if self.draft is not None:
                self.draft.commit()
            task.raise_lower(inf)
        elif rung is not None:
            if task.proof is not None and rung.draft is not None:
                task.proof.step("cutoff", self.others + rung.cutoff)
                rung.draft.commit()
        elif not (task.solved or task.assumptions):
            self.searcher.raise_to_root_bound()
