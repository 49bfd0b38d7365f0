"""Model-improving search: a few cores, then the ceiling alone, and a counter once that has proved weak."""

from collections.abc import Collection
from math import gcd, inf

from solvers.descent.boosting import Boosting
from solvers.descent.counter import Counter
from solvers.descent.grouping import counting_tree
from solvers.objective.search import CeilingSearch
from solvers.task import Task

CONFLICTS_BEFORE_COUNTING = 2000
MOST_COUNTER_CLAUSES = 100_000
MOST_LEAVES = 20_000
LEAST_LEAVES = 3
# So few terms are counted as they are. Cores would fix their groups before the tree could.
MOST_TERMS_UNBOOSTED = 300
# Where only a few terms fit under the ceiling, its own explanations are short, and a counter is dead weight.
LEAST_TERMS_UNDER_THE_CEILING = 5


class Descent(CeilingSearch):
    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.boosting: Boosting | None = None
        self.counter: Counter | None = None
        self.next_counting: int | float = CONFLICTS_BEFORE_COUNTING

    @property
    def lower(self) -> int | float:
        return super().lower + (0 if self.boosting is None else self.boosting.relaxation.waiting_weight)

    @property
    def room(self) -> int:
        """The weight of the terms that a better model may falsify."""
        return int(self.task.upper) - 1 - self.objective.lower

    def prepare(self) -> None:
        if self.task.model is None:
            return
        weights = self.objective.open_terms().values()
        if len(weights) > MOST_TERMS_UNBOOSTED or finest_unit(weights, self.room) != gcd(*weights):
            self.boosting = Boosting(self)

    def follow_best_model(self) -> None:
        """The ceiling waits for the end of the boosting, which changes the objective."""
        if self.boosting is None:
            super().follow_best_model()
            if self.counter is not None and not self.solved:
                self.counter.cap(int(self.followed))
        elif not self.boosting.step():
            self.boosting.finish()
            self.boosting = None
            self.next_counting = self.oracle.conflicts + CONFLICTS_BEFORE_COUNTING

    def step(self) -> None:
        if self.oracle.conflicts >= self.next_counting and self.task.model is not None:
            self.count()
        else:
            self.ask_oracle()

    def conclude(self) -> None:
        if self.boosting is not None:
            self.boosting.relaxation.relax(exhaust=False)
        super().conclude()

    def count(self) -> None:
        self.harden()
        if self.solved:
            return
        room, weights = self.room, self.objective.open_terms().values()
        is_crowded = room * len(weights) >= LEAST_TERMS_UNDER_THE_CEILING * sum(weights)
        if is_crowded and (unit := finest_unit(weights, room)):
            tree = counting_tree(self.objective, unit)
            self.counter = Counter(self.objective, tree, unit, room // unit + 1)
            self.followed = self.next_counting = inf
        else:
            self.next_counting = 2 * self.oracle.conflicts + 1


def finest_unit(weights: Collection[int], room: int) -> int | None:
    """The least unit of cost whose counter is small enough, if that leaves anything to count."""
    unit = gcd(*weights)
    while unit and (leaves := sum(weight // unit for weight in weights)) >= LEAST_LEAVES:
        if leaves <= MOST_LEAVES and leaves * min(leaves, room // unit + 1) <= MOST_COUNTER_CLAUSES:
            return unit
        unit += unit // 2 + 1
    return None
