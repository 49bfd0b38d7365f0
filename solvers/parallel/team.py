"""Engines at work on copies of one task, each in its own process, sharing their best model.

Each logs its steps to a nameless temporary file, as a part that can be spliced into the certificate.
"""

import tempfile
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from multiprocessing.connection import wait
from time import monotonic
from typing import IO, Self

from msformats.proof import ProofWriter
from solvers.budget import Budget
from solvers.parallel.process import GRACE_SECONDS, Parent, Worker
from solvers.task import Engine, Task

POLL_SECONDS = 0.05
SPLICE_BYTES = 1 << 20


@dataclass(frozen=True)
class Order:
    """What one worker is to do. Its part skips `skipped_ids` ids after the certificate's next."""

    engine: Engine
    seed: int
    assumptions: tuple[int, ...] = ()
    skipped_ids: int = 0


@dataclass(frozen=True)
class Report:
    """Where an engine ended. `solved` and `lower` hold under its assumptions."""

    solved: bool
    lower: int | float
    work: int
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
            splice_file(proof, self.steps)


class Team:
    """Leaving the `with` block ends every worker and drops every part."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._proof = task.proof
        self._running: dict[Worker, tuple[Order, IO[bytes] | None]] = {}
        self._files = ExitStack()
        self._give_up_at = inf

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._running:
            worker.close()
        self._files.close()

    def __len__(self) -> int:
        return len(self._running)

    def start(self, order: Order) -> None:
        steps = None if self._proof is None else self._files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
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
            by_descriptor = {worker.fileno(): worker for worker in self._running}
            for descriptor in wait(by_descriptor, POLL_SECONDS):
                assert isinstance(descriptor, int)
                worker = by_descriptor[descriptor]
                message = worker.receive()
                if isinstance(message, Report):
                    return self._dismiss(worker, message)
                if self._task.offer(message):
                    for other in self._running.keys() - {worker}:
                        other.send(message)
        return None

    def _dismiss(self, worker: Worker, report: Report) -> Part:
        worker.close()
        order, steps = self._running.pop(worker)
        self._task.statistics.update(report.statistics)
        self._task.budget.spend(report.work)
        return Part(order, report, steps)

    def _serve(self, order: Order, steps: IO[bytes] | None, parent: Parent) -> None:
        task = copy_of(self._task, self._proof, steps)
        task.seed, task.assumptions, task.budget = order.seed, order.assumptions, Budget()
        task.on_model = lambda _, model: parent.send(model)
        if task.proof is not None:
            task.proof.next_id += order.skipped_ids
        inbox: list[str] = []

        def take_models() -> None:
            while inbox:
                task.offer(inbox.pop())

        task.budget.on_poll = take_models
        parent.listen(inbox.append, task.budget.stop)
        order.engine(task)
        if task.proof is not None and steps is not None:
            task.proof.flush()
            steps.flush()
        classic = task.proof is not None and task.proof.classic
        parent.send(Report(task.solved, task.lower, task.budget.work, task.statistics, task.remarks, classic))


def splice_file(proof: ProofWriter, steps: IO[bytes]) -> None:
    steps.seek(0)
    while block := steps.read(SPLICE_BYTES):
        proof.splice(block)


def copy_of(task: Task, proof: ProofWriter | None, steps: IO[bytes] | None) -> Task:
    """The task with its best model, logging to `steps` what could follow in `proof`."""
    part = None if proof is None or steps is None else proof.part(steps)
    copy = replace(task, proof=part, on_model=None, statistics=Counter(), remarks=[])
    if task.model is not None:
        copy.offer(task.model)
    return copy
