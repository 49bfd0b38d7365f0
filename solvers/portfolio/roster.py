"""Who is in the portfolio, and whose turn it is."""

from collections.abc import Sequence
from math import inf

from solvers.engines import SLOW_TO_LOAD, Row
from solvers.portfolio.members import Finder, Member, Prover
from solvers.portfolio.shares import divide, finding_part
from solvers.task import Task

# Each prover is alone with those before it for this long, and likewise each finder. Most files end sooner.
JOINING_WORK = 7_000_000
PROVER_JOINING_WORK_A_LITERAL = 50
FINDER_JOINING_WORK_A_LITERAL = 8
# However long it took to load, the first member then searches alone for this long. That ends an easy file.
HEAD_START_A_LITERAL = 4
# Each member holds a copy of the formula.
MOST_LITERALS_HELD = 40_000_000
LEAST_MEMBERS = 2


class Roster:
    def __init__(self, task: Task, as_loaded: Task, rows: Sequence[tuple[str, Row]]) -> None:
        self.task, self.as_loaded = task, as_loaded
        self.size = task.formula.literal_count + 1
        self.waiting = list(rows[: max(MOST_LITERALS_HELD // self.size, LEAST_MEMBERS)])
        if self.size > SLOW_TO_LOAD and task.is_unconstrained:
            # The finders need nobody to start from.
            self.waiting.sort(key=lambda entry: entry[1].proves)
        self.provers: list[Prover] = []
        self.finders: list[Finder] = []
        self.finders_joined = self.head_start = 0
        self.work_in_turns = 0
        """Not the sharing or the estimates of trees, which earn no member anything."""

    @property
    def members(self) -> list[Member]:
        return [*self.provers, *self.finders]

    @property
    def is_empty(self) -> bool:
        return not (self.members or self.waiting)

    @property
    def proving_work(self) -> int:
        return sum(prover.record.work[-1] for prover in self.provers)

    @property
    def lower(self) -> int | float:
        return max([self.task.lower, *(prover.lower for prover in self.provers)])

    def next(self) -> Member:
        """A newcomer that is due, or else the member with the most credit."""
        for name, row in self.waiting:
            if not self.members or self.is_due(row):
                self.waiting.remove((name, row))
                return self.admit(name, row)
        return max(self.members, key=lambda member: member.credit)

    def is_due(self, row: Row) -> bool:
        if not row.proves:
            interval = JOINING_WORK + FINDER_JOINING_WORK_A_LITERAL * self.size
            return self.work_in_turns >= max((self.finders_joined + 1) * interval, self.head_start)
        interval = JOINING_WORK + PROVER_JOINING_WORK_A_LITERAL * self.size
        if not self.provers:
            return self.work_in_turns >= interval
        return self.proving_work >= len(self.provers) * interval

    def admit(self, name: str, row: Row) -> Member:
        if row.proves:
            self.provers.append(Prover(name, row, self.as_loaded, self.task))
            return self.provers[-1]
        self.finders.append(Finder(name, row, self.task))
        self.finders_joined += 1
        return self.finders[-1]

    def record(self, member: Member, work: int) -> None:
        """After its turn, which everyone earns a share of."""
        self.head_start = self.head_start or work + HEAD_START_A_LITERAL * self.size
        self.work_in_turns += work
        if isinstance(member, Finder) and member.exhausted:
            self.finders.remove(member)
            return
        member.credit -= work
        for other, share in self.shares().items():
            other.credit += share * work

    def shares(self) -> dict[Member, float]:
        """They add up to 1."""
        gap = self.task.upper - self.lower if self.lower < self.task.upper else 0
        finding = self.finding_part(gap) if self.finders and self.provers else float(bool(self.finders))
        shares = divide(1 - finding, [prover.claim(self.proving_work, gap) for prover in self.provers])
        shares += divide(finding, [finder.claim() for finder in self.finders])
        return dict(zip(self.members, shares, strict=True))

    def finding_part(self, gap: float) -> float:
        freshest = max(finder.freshness for finder in self.finders)
        openness = gap / max(self.task.upper, 1) if self.task.upper < inf else 1
        best_pace = max(prover.pace(self.proving_work) for prover in self.provers)
        return finding_part(self.work_in_turns, freshest, openness, best_pace)
