"""Which instances are being worked on, and for how long, so that a stall has a name."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic

from msaudit.verify.verdict import printable
from msaudit.verify.workplace import Stage

FIRST_NOTICE_SECONDS = {Stage.SOLVING: 5.0, Stage.PROVING: 30.0}
NOTICE_GROWTH = 3
WATCH_SECONDS = 0.25


@dataclass
class _Work:
    name: str
    stage: Stage
    start: float
    notice_after: float

    @property
    def seconds(self) -> float:
        return monotonic() - self.start

    def __str__(self) -> str:
        return printable(f"{self.stage} has run for {self.seconds:.0f} s on {self.name}")


class Activity:
    """Other threads may read it while the batch writes it."""

    def __init__(self) -> None:
        self._running: dict[int, _Work] = {}

    def begin(self, index: int, name: str, stage: Stage) -> None:
        self._running[index] = _Work(name, stage, monotonic(), FIRST_NOTICE_SECONDS[stage])

    def end(self, index: int) -> None:
        self._running.pop(index, None)

    def lines(self) -> list[str]:
        """The longest first."""
        return [str(work) for work in sorted(self._running.copy().values(), key=lambda work: work.start)]

    @contextmanager
    def reporting_stalls(self, say: Callable[[str], None]) -> Iterator[None]:
        done = threading.Event()

        def watch() -> None:
            while not done.wait(WATCH_SECONDS):
                for work in self._running.copy().values():
                    if work.seconds >= work.notice_after:
                        work.notice_after = NOTICE_GROWTH * work.seconds
                        say(str(work))

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            done.set()
            watcher.join()
