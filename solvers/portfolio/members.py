"""The searches that take turns. A finder only offers models; a prover also has a certificate of its own."""

from math import inf
from typing import IO, Protocol

from msformats.spool import spool
from solvers.engines import Row
from solvers.portfolio.shares import LOWEST_EFFICACY, LOWEST_FRESHNESS, Record, freshness, pace, standing
from solvers.sat.loading import Loader
from solvers.task import Task

BYTES_IN_MEMORY = 1 << 23
TRIAL_WORK, TRIAL_WORK_A_LITERAL = 2_000_000, 8


class Finding(Protocol):
    exhausted: bool

    def advance(self) -> None: ...


class Proving(Protocol):
    loader: Loader

    @property
    def lower(self) -> int | float: ...
    @property
    def has_bound(self) -> bool: ...
    @property
    def coverage(self) -> float: ...
    @property
    def stride(self) -> float: ...
    @property
    def efficacy(self) -> float: ...
    def advance(self) -> None: ...
    def conclude(self) -> None: ...


class Member:
    def __init__(self, name: str, row: Row, task: Task) -> None:
        self.name, self.row, self.task = name, row, task
        self.credit = 0.0
        """The work that its shares have earned it, less what it has had. The next turn goes to the most."""

    def take_turn(self, work: float) -> int:
        """Search for about so long, and return the work that it took."""
        start = self.task.budget.work
        with self.task.budget.limited(work):
            self.advance()
        return self.task.budget.work - start

    def advance(self) -> None:
        raise NotImplementedError


class Finder(Member):
    search: Finding | None = None

    def __init__(self, name: str, row: Row, task: Task) -> None:
        super().__init__(name, row, task)
        self.work = 0
        self.improved_at = TRIAL_WORK + TRIAL_WORK_A_LITERAL * task.formula.literal_count
        """Its work when it last found a better model. A newcomer is trusted while it loads and starts."""

    @property
    def exhausted(self) -> bool:
        return self.search is not None and self.search.exhausted

    @property
    def freshness(self) -> float:
        return freshness(self.work, self.improved_at)

    def claim(self) -> float:
        return self.row.prior * (LOWEST_FRESHNESS + self.freshness)

    def take_turn(self, work: float) -> int:
        upper, work = self.task.upper, super().take_turn(work)
        self.work += work
        if self.task.upper < upper:
            self.improved_at = self.work
        return work

    def advance(self) -> None:
        self.search = self.search or self.row.load().Search(self.task)
        self.search.advance()


class Prover(Member):
    """Its steps wait in a spool, as only one prover's can join the certificate: each spends the weights."""

    def __init__(self, name: str, row: Row, as_loaded: Task, task: Task) -> None:
        super().__init__(name, row, task)
        proof = as_loaded.proof
        self.steps: IO[bytes] | None = None if proof is None else spool(BYTES_IN_MEMORY)
        self.copy = as_loaded.copy(None if proof is None or self.steps is None else proof.part(self.steps))
        self.copy.on_model = task.keep
        self.search: Proving | None = None
        self.record = Record()

    @property
    def lower(self) -> int | float:
        return min(self.copy.lower if self.search is None else self.search.lower, self.copy.upper)

    def take_turn(self, work: float) -> int:
        lower, work = self.lower, super().take_turn(work)
        assert self.search is not None
        self.record.add(work, self.lower - lower if self.lower < inf else 0, self.search.coverage)
        return work

    def pace(self, work: int) -> float:
        """After so much work of all provers. Without a model there is no gap to judge by."""
        assert self.search is not None
        gap = self.task.upper - self.lower
        return pace(work, self.record.expected_work(gap, self.search.stride) if gap < inf else inf)

    def claim(self, work: int, least_gap: float) -> float:
        assert self.search is not None
        claim = self.row.prior * self.pace(work)
        if self.search.has_bound:
            claim *= standing(least_gap, self.task.upper - self.lower)
        return claim * max(self.search.efficacy**2, LOWEST_EFFICACY)

    def advance(self) -> None:
        self.catch_up()
        self.search = self.search or self.row.load().Search(self.copy)
        self.search.advance()

    def catch_up(self) -> None:
        if self.task.model is not None and self.task.upper < self.copy.upper:
            self.copy.keep(int(self.task.upper), self.task.model)

    def conclude(self) -> None:
        """Write what it has proved, and free its search."""
        if self.search is not None:
            self.search.conclude()
        self.search = None
        if self.copy.proof is not None:
            self.copy.proof.flush()

    def drop(self) -> None:
        self.search = None
        if self.steps is not None:
            self.steps.close()
