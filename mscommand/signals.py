"""What SIGINT and SIGTERM do to a command: wind up its search, or end it with one line."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
PATIENCE_SECONDS = 2.0


class Signalled(BaseException):
    """A signal that ends the command. Click would answer KeyboardInterrupt with lines of its own."""


@contextmanager
def stopping_on_signals(stop: Callable[[], None]) -> Iterator[None]:
    """SIGINT and SIGTERM call `stop`. Another, once the run has had time to wind up, ends it outright."""
    first: float | None = None

    def handle(number: int, _: object) -> None:
        nonlocal first
        first = first or time.monotonic()
        if time.monotonic() - first > PATIENCE_SECONDS:
            raise Signalled(number)
        stop()

    with handling(handle):
        yield


@contextmanager
def handling(handler: Callable[[int, Any], None]) -> Iterator[None]:
    numbers = STOP_SIGNALS if threading.current_thread() is threading.main_thread() else ()
    earlier = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, earlier_handler in earlier.items():
            signal.signal(number, earlier_handler)


def raise_signalled(number: int, _: object) -> None:
    raise Signalled(number)
