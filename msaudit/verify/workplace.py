"""What a job has around it: a scratch folder, a way to say what it is doing, and a way to be stopped."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path


class Stage(StrEnum):
    SOLVING = "the solver"
    PROVING = "our proof"


class Abandoned(BaseException):
    """Nobody waits for the job's result any longer. Like KeyboardInterrupt, it is no fault of the job."""


class Workplace:
    def __init__(self, scratch: Path, announce: Callable[[Stage], None] = lambda _: None) -> None:
        self.scratch = scratch
        self._announce = announce
        self._abandoned = False
        self._stop: Callable[[], None] | None = None

    @contextmanager
    def doing(self, stage: Stage, stop: Callable[[], None]) -> Iterator[None]:
        """Around long work, which `stop` ends early when it is called from another thread."""
        self._stop = stop
        try:
            if not self._abandoned:
                self._announce(stage)
                yield
        finally:
            self._stop = None
        if self._abandoned:
            raise Abandoned

    def abandon(self) -> None:
        self._abandoned = True
        if (stop := self._stop) is not None:
            stop()
