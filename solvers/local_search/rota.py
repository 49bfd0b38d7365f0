"""Shares work among methods: by fixed shares at first, and then more to those that find better models."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from solvers.task import Task

# A method that always succeeds gets this many times the work of one that never does.
FAVOUR = 8
MEMORY = 0.7


@dataclass
class Turn:
    """So much work for one method, over as many pauses as it takes."""

    name: str
    work: float
    work_done: int = 0
    improved: bool = False

    @property
    def is_over(self) -> bool:
        return self.work_done + 1 > self.work

    @contextmanager
    def running(self, task: Task) -> Iterator[None]:
        """Within the block the budget also ends with the turn, and better models are to its credit."""
        start, upper = task.budget.work, task.upper
        with task.budget.limited(self.work - self.work_done):
            yield
        self.work_done += task.budget.work - start
        self.improved |= task.upper < upper


class Rota:
    def __init__(self, shares: Mapping[str, float]) -> None:
        """Methods start in the order given."""
        self.shares = dict(shares)
        self.clocks = dict.fromkeys(shares, 0.0)
        self.successes = dict.fromkeys(shares, 0.0)

    def next(self) -> str:
        return min(self.clocks, key=self.clocks.__getitem__)

    def record(self, turn: Turn) -> None:
        success = self.successes[turn.name] = (
            MEMORY * self.successes[turn.name] + (1 - MEMORY) * turn.improved
        )
        self.clocks[turn.name] += turn.work_done / (self.shares[turn.name] * (1 + (FAVOUR - 1) * success))
