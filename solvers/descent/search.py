"""Model-improving search: the ceiling alone at first, and a counter once that has proved too weak."""

from collections.abc import Collection
from math import gcd, inf

from solvers.descent.counter import Counter
from solvers.objective.search import CeilingSearch
from solvers.task import Task

CONFLICTS_BEFORE_COUNTING = 2000
MOST_COUNTER_CLAUSES = 200_000
MOST_LEAVES = 20_000
LEAST_LEAVES = 3


class Descent(CeilingSearch):
    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.counter: Counter | None = None
        self.next_counting: int | float = CONFLICTS_BEFORE_COUNTING

    def follow_best_model(self) -> None:
        super().follow_best_model()
        if self.counter is not None and not self.solved:
            self.counter.cap(int(self.followed))

    def step(self) -> None:
        if self.oracle.conflicts >= self.next_counting and self.task.model is not None:
            self.count()
        else:
            self.ask_oracle()

    def count(self) -> None:
        self.harden()
        if self.solved:
            return
        room = int(self.task.upper) - 1 - self.objective.lower
        if unit := finest_unit(self.objective.open_terms().values(), room):
            self.counter = Counter(self.objective, unit, room // unit + 1)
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
