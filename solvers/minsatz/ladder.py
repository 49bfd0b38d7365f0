"""A lower bound that rises with time: iterative deepening on the cost (Korf, 1985).

A depth-first search proves no more than the bound of the root until it ends. So beside it, each *rung* is a
whole search under a cutoff, which shows that every open node is bounded by that much. The cutoffs rise so
that each rung takes a few times the work of the last. Only the highest finished rung is ever written.
"""

from collections.abc import Callable
from math import inf, log

from msformats.proof import ProofWriter
from solvers.minsatz.component import Component
from solvers.minsatz.draft import Draft
from solvers.minsatz.log import Log
from solvers.minsatz.search import Search

GROWTH = 3
SURPRISE = 16
ROOT_SHARE = 0.8
"""Of the shortest rung, about so much is work at the root, which does not grow and would hide the trend."""
FIRST_STEPS = 16
"""The first rung climbs this fraction of the gap."""


class Rung:
    def __init__(self, cutoff: int, search: Search, draft: Draft | None) -> None:
        self.cutoff, self.search, self.draft = cutoff, search, draft

    def close(self) -> None:
        if self.draft is not None:
            self.draft.close()


class Ladder:
    """Costs are the component's own. `bound` is proved by `highest`, or without one by the root's bound."""

    def __init__(
        self,
        component: Component,
        root_bound: int,
        new_search: Callable[[Log | None, int], Search],
        proof: ProofWriter | None,
    ) -> None:
        self.component, self.new_search, self.proof = component, new_search, proof
        self.bound = root_bound
        self.work = 0
        self.highest: Rung | None = None
        self.climbing: Rung | None = None
        # How far the highest rung climbed, and the logarithm of the factor that this cost.
        self.step = max(1, (self.top - root_bound) // FIRST_STEPS)
        self.log_growth = 0.0
        self.root_work = inf

    @property
    def top(self) -> int:
        """One more would be the whole search."""
        return min(self.component.ceiling - 1, self.component.total)

    @property
    def size(self) -> int:
        """The bytes of the longest proof that may have to be written."""
        return max((rung.draft.size for rung in self.rungs() if rung.draft is not None), default=0)

    def rungs(self) -> list[Rung]:
        return [rung for rung in (self.highest, self.climbing) if rung is not None]

    def climb(self, work: int, affordable: float) -> None:
        """Go on for about so much work. A new rung is chosen to take no more than `affordable`."""
        rung = self.climbing = self.climbing or self.new_rung(affordable)
        before = rung.search.work
        finished = rung.search.advance(work)
        self.work += rung.search.work - before
        if finished:
            self.stand_on(rung)
        elif self.highest is not None and rung.search.work > SURPRISE * self.highest.search.work + work:
            self.lower_aim(rung)

    def lower_aim(self, rung: Rung) -> None:
        """Give up a rung that takes far longer than expected, if there is a lower one."""
        if rung.cutoff > self.bound + 1:
            self.step, self.log_growth = rung.cutoff - self.bound, log(SURPRISE**2)
            self.climbing = None
            rung.close()

    def stand_on(self, rung: Rung) -> None:
        self.root_work = min(self.root_work, ROOT_SHARE * rung.search.work)
        if self.highest is not None:
            growth = (rung.search.work - self.root_work) / (self.highest.search.work - self.root_work)
            self.log_growth = log(max(growth, 1))
            self.highest.close()
        self.step, self.bound = rung.cutoff - self.bound, rung.cutoff
        self.highest, self.climbing = rung, None

    def new_rung(self, affordable: float) -> Rung:
        cutoff = min(self.bound + self.next_step(affordable), self.top)
        if self.proof is None:
            return Rung(cutoff, self.new_search(None, cutoff), None)
        draft = Draft(self.proof, relocatable=True)
        return Rung(cutoff, self.new_search(Log(self.component, draft.writer), cutoff), draft)

    def next_step(self, affordable: float) -> int:
        """Extrapolate from the last two rungs, whose work grows about exponentially with the cutoff."""
        if self.highest is None:
            return self.step
        factor = min(max(affordable / self.highest.search.work, 1), GROWTH)
        stretch = min(log(factor) / self.log_growth, 2) if self.log_growth else 2
        # The growth steepens towards the top.
        return max(1, min(round(stretch * self.step), (self.top - self.bound) // 3))

    def close(self) -> None:
        for rung in self.rungs():
            rung.close()
