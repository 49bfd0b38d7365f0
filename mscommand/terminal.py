"""Results, remarks and the progress line, kept out of each other's way."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import click

from msformats.output import replacing

PROGRESS_SECONDS = 0.25
ERASE_LINE = "\r\x1b[K"


def say(text: str) -> None:
    """Tell the user something on standard error, unless they gave -q."""
    if not _is_quiet():
        tell(text)


def emit(line: str) -> None:
    """Print a line of the result at once, clear of the progress line."""
    with _ProgressLine.set_aside(), replacing("-") as stdout:
        sys.stdout.flush()
        stdout.write(f"{line}\n".encode(sys.stdout.encoding, errors="backslashreplace"))


@contextmanager
def progress(describe: Callable[[], str], *, enabled: bool = True) -> Iterator[None]:
    """On a terminal, keep a line with the time and `describe()`, which is called from another thread."""
    on_terminal = sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    if not enabled or not on_terminal or _is_quiet():
        yield
        return
    start, done = time.monotonic(), threading.Event()

    def keep_drawing() -> None:
        while not done.wait(PROGRESS_SECONDS):
            _ProgressLine.draw(f"{time.monotonic() - start:.0f} s  {describe()}")

    painter = threading.Thread(target=keep_drawing, daemon=True)
    painter.start()
    try:
        yield
    finally:
        done.set()
        painter.join()
        _ProgressLine.draw("")


class _ProgressLine:
    lock = threading.RLock()
    visible = False

    @classmethod
    def draw(cls, text: str) -> None:
        with cls.lock, suppress(OSError):
            if text or cls.visible:
                width = os.get_terminal_size(2).columns or 80
                os.write(2, (ERASE_LINE + text[: width - 1]).encode())
            cls.visible = bool(text)

    @classmethod
    @contextmanager
    def set_aside(cls) -> Iterator[None]:
        with cls.lock:
            cls.draw("")
            yield


def tell(text: str) -> None:
    if sys.stderr is not None:
        with _ProgressLine.set_aside(), suppress(OSError):
            print(text, file=sys.stderr, flush=True)


def _is_quiet() -> bool:
    context = click.get_current_context(silent=True)
    return context is not None and bool(context.meta.get("quiet"))
