"""Members that take turns on one task, by counted work, so that a run repeats exactly."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from solvers.copying import leave_time_to_copy
from solvers.engines import Row
from solvers.portfolio.members import Member, Prover
from solvers.portfolio.roster import Roster
from solvers.task import Task

if TYPE_CHECKING:
    from solvers.portfolio.sharing import Noticeboard

SHORTEST_TURN = 4_000_000
TURNS_A_DOUBLING = 16
SHARING_FROM = 100_000_000
SHARING_SHARE = 0.02


class Turns:
    """Within the `with` block the task logs nothing: a prover's steps rely on the models it has seen."""

    def __init__(self, task: Task, rows: Sequence[tuple[str, Row]]) -> None:
        self.task, self.proof, self.as_loaded = task, task.proof, task.copy(task.proof)
        self.roster = Roster(task, self.as_loaded, rows)
        self.leader: Prover | None = None
        self.to_a_file = self.proof is not None and self.proof.can_rewind
        self.sharing_work = 0
        self.start = task.budget.work
        self.noticeboard: Noticeboard | None = None

    def __enter__(self) -> Self:
        self.task.proof = None
        self.outer_on_poll, self.task.budget.on_poll = self.task.budget.on_poll, self.watch_the_time
        return self

    def __exit__(self, *_: object) -> None:
        self.detach()
        for prover in self.roster.provers:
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
    def is_over(self) -> bool:
        return self.roster.lower >= self.task.upper or self.task.budget.spend(0) or self.roster.is_empty

    def run_until(self, work: float) -> None:
        while self.work < work and not self.is_over:
            turn = min(max(SHORTEST_TURN, self.work / TURNS_A_DOUBLING), work - self.work)
            self.give_turn(self.roster.next(), turn)
            self.leader = max(self.roster.provers, key=lambda prover: prover.lower, default=None)
            self.task.hoped_lower = self.roster.lower

    def give_turn(self, member: Member, work: float) -> None:
        if isinstance(member, Prover) and self.sharing_work < SHARING_SHARE * (self.work - SHARING_FROM):
            self.share_lemmas(member, SHARING_SHARE * self.work / len(self.roster.provers))
        done = member.take_turn(work)
        self.task.statistics[f"{member.name}-work"] += done
        self.roster.record(member, done)

    def share_lemmas(self, prover: Prover, work: float) -> None:
        from solvers.portfolio.sharing import Noticeboard

        if prover.search is not None and len(self.roster.provers) > 1:
            self.noticeboard = self.noticeboard or Noticeboard()
            number, start = self.roster.provers.index(prover), self.work
            self.noticeboard.post(number, prover.search.loader)
            self.task.statistics["shared"] += self.noticeboard.read(number, prover.search.loader, int(work))
            self.sharing_work += self.work - start

    def conclude(self) -> Prover | None:
        """End all members, and return the prover with the best bound, its steps written to its spool."""
        best = self.leader
        for prover in self.roster.provers:
            if prover is not best:
                prover.drop()
        self.roster.provers, self.roster.finders = [] if best is None else [best], []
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
