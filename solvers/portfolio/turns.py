"""Members that take turns on one task, by counted work, so that a run repeats exactly."""

from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING, Self

from msformats.formula import HARD
from solvers.copying import leave_time_to_copy
from solvers.engines import SLOW_TO_LOAD, Row
from solvers.portfolio.members import Finder, Member, Prover
from solvers.portfolio.shares import divide, finding_part, freshness
from solvers.task import Task

if TYPE_CHECKING:
    from solvers.portfolio.sharing import Noticeboard

SHORTEST_TURN = 4_000_000
TURNS_A_DOUBLING = 16
# Each prover is alone with those before it for this long, and likewise each finder. Most files end sooner.
JOINING_WORK = 7_000_000
PROVER_JOINING_WORK_A_LITERAL = 50
FINDER_JOINING_WORK_A_LITERAL = 8
# Each member holds a copy of the formula.
MOST_LITERALS_HELD = 40_000_000
LEAST_MEMBERS = 2
SHARING_FROM = 100_000_000
SHARING_SHARE = 0.02


class Turns:
    """Within the `with` block the task logs nothing: a prover's steps rely on the models it has seen."""

    def __init__(self, task: Task, rows: Sequence[tuple[str, Row]]) -> None:
        self.task, self.proof, self.as_loaded = task, task.proof, task.copy(task.proof)
        self.size = task.formula.literal_count + 1
        self.waiting = list(rows[: max(MOST_LITERALS_HELD // self.size, LEAST_MEMBERS)])
        if self.size > SLOW_TO_LOAD and not any(task.formula.length_counts(HARD)):
            # Any assignment is a model, so the finders need nobody to start from.
            self.waiting.sort(key=lambda entry: entry[1].proves)
        self.provers: list[Prover] = []
        self.finders: list[Finder] = []
        self.leader: Prover | None = None
        self.to_a_file = self.proof is not None and self.proof.can_rewind
        self.finders_joined = self.proving_work = self.sharing_work = 0
        self.start = task.budget.work
        self.noticeboard: Noticeboard | None = None

    def __enter__(self) -> Self:
        self.task.proof = None
        self.outer_on_poll, self.task.budget.on_poll = self.task.budget.on_poll, self.watch_the_time
        return self

    def __exit__(self, *_: object) -> None:
        self.detach()
        for prover in self.provers:
            prover.drop()

    def detach(self) -> None:
        self.task.proof, self.task.budget.on_poll = self.proof, self.outer_on_poll

    def watch_the_time(self) -> None:
        if self.outer_on_poll is not None:
            self.outer_on_poll()
        if self.leader is not None and self.leader.copy.proof is not None:
            leave_time_to_copy(self.task.budget, self.leader.copy.proof.flushed, to_a_file=self.to_a_file)

    @property
    def work(self) -> int:
        return self.task.budget.work - self.start

    @property
    def members(self) -> list[Member]:
        return [*self.provers, *self.finders]

    @property
    def lower(self) -> int | float:
        return max([self.task.lower, *(prover.lower for prover in self.provers)])

    @property
    def is_over(self) -> bool:
        return (
            self.lower >= self.task.upper or self.task.budget.spend(0) or not (self.members or self.waiting)
        )

    def run_until(self, work: float) -> None:
        while self.work < work and not self.is_over:
            member = self.newcomer() or max(self.members, key=lambda member: member.credit)
            self.give_turn(member, min(max(SHORTEST_TURN, self.work / TURNS_A_DOUBLING), work - self.work))
            self.leader = max(self.provers, key=lambda prover: prover.lower, default=None)
            self.task.hoped_lower = self.lower

    def newcomer(self) -> Member | None:
        """Admit the first that is due, if any."""
        for name, row in self.waiting:
            if not self.members or self.is_due(row):
                self.waiting.remove((name, row))
                if row.proves:
                    self.provers.append(Prover(name, row, self.as_loaded, self.task))
                    return self.provers[-1]
                self.finders.append(Finder(name, row, self.task))
                self.finders[-1].improved_at = self.work
                self.finders_joined += 1
                return self.finders[-1]
        return None

    def is_due(self, row: Row) -> bool:
        if row.proves:
            interval = JOINING_WORK + PROVER_JOINING_WORK_A_LITERAL * self.size
            return self.proving_work >= len(self.provers) * interval
        interval = JOINING_WORK + FINDER_JOINING_WORK_A_LITERAL * self.size
        return self.work >= (self.finders_joined + 1) * interval

    def give_turn(self, member: Member, work: float) -> None:
        if isinstance(member, Prover) and self.sharing_work < SHARING_SHARE * (self.work - SHARING_FROM):
            self.share_lemmas(member, SHARING_SHARE * self.work / len(self.provers))
        upper = self.task.upper
        done = member.take_turn(work)
        self.task.statistics[f"{member.name}-work"] += done
        if not isinstance(member, Finder):
            self.proving_work += done
        elif member.exhausted:
            self.finders.remove(member)
            return
        elif self.task.upper < upper:
            member.improved_at = self.work
        member.credit -= done
        for other, share in self.shares().items():
            other.credit += share * done

    def shares(self) -> dict[Member, float]:
        """They add up to 1."""
        work, upper = self.work, self.task.upper
        gap, finding = max(upper - self.lower, 0) if self.lower < inf else 0, float(bool(self.finders))
        if self.finders and self.provers:
            freshest = freshness(work, max(finder.improved_at for finder in self.finders))
            best_pace = max(prover.pace(self.proving_work) for prover in self.provers)
            finding = finding_part(work, freshest, gap / max(upper, 1) if upper < inf else 1, best_pace)
        shares = divide(1 - finding, [prover.claim(self.proving_work, gap) for prover in self.provers])
        shares += divide(finding, [finder.claim(work) for finder in self.finders])
        return dict(zip(self.members, shares, strict=True))

    def share_lemmas(self, prover: Prover, work: float) -> None:
        from solvers.portfolio.sharing import Noticeboard

        if prover.search is not None and len(self.provers) > 1:
            self.noticeboard = self.noticeboard or Noticeboard()
            number, start = self.provers.index(prover), self.work
            self.noticeboard.post(number, prover.search.loader)
            self.task.statistics["shared"] += self.noticeboard.read(number, prover.search.loader, int(work))
            self.sharing_work += self.work - start

    def conclude(self) -> Prover | None:
        """End all members, and return the prover with the best bound, its steps written to its spool."""
        best = self.leader
        for prover in self.provers:
            if prover is not best:
                prover.drop()
        self.provers, self.finders = [] if best is None else [best], []
        if best is not None:
            best.conclude()
        self.detach()
        return best

    def write(self, best: Prover | None) -> None:
        """Put the prover's steps in the certificate, and then the best model."""
        logged = self.as_loaded if best is None else best.copy
        if best is not None:
            if self.proof is not None and best.steps is not None:
                self.proof.splice_file(best.steps)
            self.task.statistics.update(best.copy.statistics)
            self.task.raise_lower(best.lower)
        if self.task.upper < logged.upper:
            self.task.log_model()
