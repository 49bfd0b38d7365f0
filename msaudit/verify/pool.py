"""Runs jobs in local processes, so that not even a crash of our own solvers ends the batch."""

import shutil
import tempfile
from collections.abc import Callable, Generator, Iterable
from functools import partial
from multiprocessing.connection import wait
from pathlib import Path
from queue import SimpleQueue
from time import monotonic
from typing import NoReturn, TypeVar

from msaudit.verify.cases import Case, Job, Lost, Settings
from msaudit.verify.jobs import attempt
from msaudit.verify.workplace import Stage, Workplace
from msformats.spool import writing_temporary
from solvers.parallel.process import GRACE_SECONDS, Parent, Worker

T = TypeVar("T")

ATTEMPTS = 2


def run_locally(
    job: Job[T], cases: Iterable[Case], settings: Settings, jobs: int, on_stage: Callable[[Case, Stage], None]
) -> Generator[tuple[Case, T | Lost], None, None]:
    """The results as they finish. A case whose worker dies gets one more try."""
    waiting = iter(cases)
    idle: list[_Slot] = []
    busy: dict[int, tuple[_Slot, Case, int]] = {}

    def start(case: Case, tries: int) -> None:
        slot = idle.pop() if idle else _Slot(partial(_serve, job, settings))
        busy[slot.worker.fileno()] = slot, case, tries
        slot.worker.send(case)

    try:
        while True:
            while len(busy) < jobs and (case := next(waiting, None)) is not None:
                start(case, 1)
            if not busy:
                return
            descriptor = wait(busy)[0]
            assert isinstance(descriptor, int)
            slot, case, tries = busy[descriptor]
            try:
                result = slot.worker.receive()
            except ChildProcessError as death:
                del busy[descriptor]
                slot.close()
                if tries < ATTEMPTS:
                    start(case, tries + 1)
                else:
                    yield case, Lost(str(death))
            else:
                if isinstance(result, Stage):
                    on_stage(case, result)
                    continue
                idle.append(busy.pop(descriptor)[0])
                yield case, result
    finally:
        _dismiss([*idle, *(slot for slot, _, _ in busy.values())])


class _Slot:
    """A worker and its scratch folder. Whichever of the two processes is left removes the folder."""

    def __init__(self, serve: partial[NoReturn]) -> None:
        with writing_temporary():
            self._scratch = Path(tempfile.mkdtemp(prefix="ms-verify-"))
        try:
            self.worker = Worker(partial(serve, self._scratch))
        except BaseException:
            self._scratch.rmdir()
            raise

    def close(self) -> None:
        self.worker.close()
        shutil.rmtree(self._scratch, ignore_errors=True)


def _dismiss(slots: list[_Slot]) -> None:
    """Let the workers unwind first: one may be writing a certificate."""
    try:
        for slot in slots:
            slot.worker.ask_to_stop()
        deadline = monotonic() + GRACE_SECONDS
        for slot in slots:
            wait([slot.worker.fileno()], max(0, deadline - monotonic()))
    finally:
        for slot in slots:
            slot.close()


def _serve(job: Job[T], settings: Settings, scratch: Path, parent: Parent) -> NoReturn:
    inbox: SimpleQueue[Case] = SimpleQueue()
    stopping = False

    def unwind_once() -> None:
        nonlocal stopping
        if not stopping:
            stopping = True
            raise KeyboardInterrupt

    try:
        parent.listen(inbox.put, unwind_once)
        while True:
            case = inbox.get()
            with writing_temporary():
                folder = tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True)
            with folder:
                result = attempt(job, case, settings, Workplace(Path(folder.name), parent.send))
            parent.send(result)
    finally:
        stopping = True
        shutil.rmtree(scratch, ignore_errors=True)
