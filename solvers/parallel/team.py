"""Engines at work on copies of one task, each in its own process, sharing their best model.

Each logs its steps to a nameless temporary file, as a part that can be spliced into the certificate.
"""

from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from math import inf
from multiprocessing.connection import wait
from time import monotonic
from typing import IO, Self

from msformats.proof import ProofWriter
from msformats.spool import spool
from solvers.budget import Budget
from solvers.parallel.process import GRACE_SECONDS, Parent, Worker
from solvers.task import Engine, Task

POLL_SECONDS = 0.05
REPORTED_WORK = 4_000_000
"""A worker tells of its work in amounts of this size, so that a limit on work holds for the team."""


@dataclass(frozen=True)
class Order:
    """What one worker is to do."""

    engine: Engine
    seed: int
    assumptions: tuple[int, ...] = ()
    first_id: int | None = None
    """The certificate's next id when the part is spliced in, if that is not the present one."""
    relocatable: bool = False


@dataclass(frozen=True)
class Report:
    """Where an engine ended. `solved` and `lower` hold under its assumptions."""

    solved: bool
    lower: int | float
    work: int
    """What it has not told of yet."""
    statistics: Counter[str]
    remarks: list[str]
    classic: bool


@dataclass(frozen=True)
class Part:
    order: Order
    report: Report
    steps: IO[bytes] | None

    def splice_into(self, proof: ProofWriter) -> None:
        assert self.steps is not None
        with self.steps:
            proof.splice_file(self.steps)


class Team:
    """Leaving the `with` block ends every worker and drops every part."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._proof = task.proof
        self._running: dict[Worker, tuple[Order, IO[bytes] | None]] = {}
        self._files = ExitStack()
        self._give_up_at = inf
        self._passed_on = task.model

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._running:
            worker.close()
        self._files.close()

    def __len__(self) -> int:
        return len(self._running)

    def start(self, order: Order) -> None:
        steps = None if self._proof is None else self._files.enter_context(spool())
        worker = Worker(partial(self._serve, order, steps), [] if steps is None else [steps.fileno()])
        self._running[worker] = order, steps

    def stop(self) -> None:
        """Ask the workers to report where they are."""
        if self._give_up_at == inf:
            self._give_up_at = monotonic() + GRACE_SECONDS
            for worker in self._running:
                worker.ask_to_stop()

    def next_part(self, lower: int | float) -> Part | None:
        """Pass models around until a worker ends. None if none will in time, or a model costs `lower`."""
        while self._running and self._task.upper > lower and monotonic() < self._give_up_at:
            if self._task.budget.poll():
                self.stop()
            self._pass_on_model()
            by_descriptor = {worker.fileno(): worker for worker in self._running}
            for descriptor in wait(by_descriptor, POLL_SECONDS):
                assert isinstance(descriptor, int)
                worker = by_descriptor[descriptor]
                message = worker.receive()
                if isinstance(message, Report):
                    return self._dismiss(worker, message)
                if isinstance(message, int):
                    self._task.budget.spend(message)
                else:
                    self._task.offer(message)
        return None

    def _pass_on_model(self) -> None:
        """Tell the workers of a better model, whether one of them found it or `budget.on_poll`."""
        if self._task.model is not self._passed_on:
            self._passed_on = self._task.model
            for worker in self._running:
                worker.send(self._passed_on)

    def _dismiss(self, worker: Worker, report: Report) -> Part:
        worker.close()
        order, steps = self._running.pop(worker)
        self._task.statistics.update(report.statistics)
        self._task.budget.spend(report.work)
        return Part(order, report, steps)

    def _serve(self, order: Order, steps: IO[bytes] | None, parent: Parent) -> None:
        part = None
        if self._proof is not None and steps is not None:
            part = self._proof.part(steps, relocatable=order.relocatable)
            part.next_id = order.first_id or part.next_id
        task = self._task.copy(part)
        task.seed, task.assumptions, task.budget = order.seed, order.assumptions, Budget()
        task.on_model = lambda _, model: parent.send(model)
        inbox: list[str] = []
        told = 0

        def keep_in_touch() -> None:
            nonlocal told
            while inbox:
                task.offer(inbox.pop())
            if task.budget.work >= told + REPORTED_WORK:
                parent.send(task.budget.work - told)
                told = task.budget.work

        task.budget.on_poll = keep_in_touch
        parent.listen(inbox.append, task.budget.stop)
        order.engine(task)
        if part is not None and steps is not None:
            part.flush()
            steps.flush()
        classic = part is not None and part.classic
        parent.send(
            Report(task.solved, task.lower, task.budget.work - told, task.statistics, task.remarks, classic)
        )
