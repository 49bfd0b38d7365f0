"""Picks the ceilings of a search in rounds, from the work that the earlier rounds took.

A round proves that nothing costs less than its ceiling. Its work grows about exponentially with the ceiling,
so the last rounds tell what the next would take, and what the whole search would.
"""

from math import exp, inf, log
from typing import NamedTuple

GROWTH = 2.5
"""Each round should take so many times the work of the last."""
SURPRISE = 12
"""A round that takes so many times the work of the last is dropped for a lower one."""
SHARE = 1 / 40
"""Of the whole search's work, the rounds may take this much."""
TELLING_GROWTH, TELLING_WORK = 6, 3_000_000
"""Loading and the root hide the trend until a round takes so many times the first's work, or so much."""
TRIAL_PARTS = 4
"""The bound of the trial counts as a round that took one part in so many of the trial's work."""
FIRST_STEPS, FINEST_STEPS = 8, 64
"""The first step is one part in so many of the gap, and the rounds end one part in so many below the best."""


class Round(NamedTuple):
    ceiling: int
    work: int


class Ceilings:
    def __init__(self, lower: int, upper: int, least_work: int) -> None:
        """The whole search is known to take over `least_work`, in which a trial has proved `lower`."""
        self.rounds = [Round(lower, 1 + least_work // TRIAL_PARTS)] if lower else []
        self._lower, self._least_work = lower, least_work
        self._step = max(1, (upper - lower) // FIRST_STEPS)
        self._least_gap = max(1, (upper - lower) // FINEST_STEPS)
        self._spent = 0

    def next(self, upper: int) -> int | None:
        """None means that the whole search should begin."""
        gap = upper - self._lower
        if gap <= self._least_gap or (self._trend_is_known() and not self._is_far(gap)):
            return None
        self._step = max(1, min(self._step, gap // 3))
        return self._lower + self._step

    @property
    def last_work(self) -> int:
        return self.rounds[-1].work if self.rounds else 0

    @property
    def work_limit(self) -> float:
        """For the next round. There is none where no step is smaller."""
        return SURPRISE * max(self.last_work, self._least_work) if self._step > 1 else inf

    def record(self, work: int, *, finished: bool) -> None:
        self._spent += work
        if not finished:
            self._step = max(1, self._step // 3)
            return
        self._lower += self._step
        self.rounds.append(Round(self._lower, max(work, 1)))
        slope = self._slope()
        self._step = min(2 * self._step, round(log(GROWTH) / slope)) if slope else 2 * self._step

    def highest_within(self, work: int) -> Round | None:
        return max((done for done in self.rounds if done.work <= work), default=None)

    def _trend_is_known(self) -> bool:
        if self._spent < self._least_work or not self.rounds or not self._slope():
            return False
        return self.last_work >= min(TELLING_GROWTH * self.rounds[0].work, TELLING_WORK)

    def _is_far(self, gap: int) -> bool:
        whole_search = self.last_work * exp(min(self._slope() * gap, 100))
        return self._spent + GROWTH * self.last_work < SHARE * whole_search

    def _slope(self) -> float:
        """The rise in the logarithm of the work for each unit of cost; 0 until the work has doubled."""
        last = self.rounds[-1]
        earlier = self.highest_within(last.work // 2)
        return 0.0 if earlier is None else log(last.work / earlier.work) / (last.ceiling - earlier.ceiling)
