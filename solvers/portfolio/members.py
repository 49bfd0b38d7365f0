"""The searches that take turns. A finder only offers models; a prover also has a certificate of its own."""

from math import inf
from typing import IO, Protocol

from msformats.spool import spool
from solvers.engines import Row
from solvers.portfolio.shares import LOWEST_EFFICACY, Record, pace, standing
from solvers.sat.loading import Loader
from solvers.task import Task

BYTES_IN_MEMORY = 1 << 23


class Finding(Protocol):
    exhausted: bool

    def advance(self) -> None: ...


class Proving(Protocol):
    loader: Loader

    @property
    def lower(self) -> int | float: ...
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
        self.record = Record()
        self.clock = 0.0
        """It runs faster for a member with a smaller share. The next turn goes to the earliest."""

    @property
    def exhausted(self) -> bool:
        return False

    def take_turn(self, work: float) -> int:
        """Search for about so long, and return the work that it took."""
        start, bound = self.task.budget.work, self.own_bound()
        with self.task.budget.limited(work):
            self.advance()
        work = self.task.budget.work - start
        self.record.add(work, 0.0 if bound == inf else abs(self.own_bound() - bound), self.coverage())
        return work

    def share(self, work: int, least_gap: float) -> float:
        """After so much work of all members."""
        return self.row.prior * pace(work, self.record.expected_work(least_gap))

    def own_bound(self) -> int | float:
        """The bound that it is there to move."""
        return self.task.upper

    def coverage(self) -> float:
        return 0.0

    def advance(self) -> None:
        raise NotImplementedError


class Finder(Member):
    search: Finding | None = None

    @property
    def exhausted(self) -> bool:
        return self.search is not None and self.search.exhausted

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

    @property
    def lower(self) -> int | float:
        return min(self.copy.lower if self.search is None else self.search.lower, self.copy.upper)

    def share(self, work: int, least_gap: float) -> float:
        assert self.search is not None
        gap = self.task.upper - self.lower
        # Without a model there is no gap to judge by, and every search is just a SAT solver.
        expected_work = self.record.expected_work(gap, self.search.stride) if gap < inf else inf
        efficacy = max(self.search.efficacy, LOWEST_EFFICACY)
        return self.row.prior * pace(work, expected_work) * standing(least_gap, gap) * efficacy

    def own_bound(self) -> int | float:
        return self.lower

    def coverage(self) -> float:
        return 0.0 if self.search is None else self.search.coverage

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
