"""A forked worker that reports its faults and never outlives its parent.

Forking hands the worker a formula of any size for free. Unlike `multiprocessing`, this starts no helper
process, needs no guard in the user's script, and may be nested.
"""

import gc
import os
import signal
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn

GRACE_SECONDS = 2.0
"""How long a worker has to wind up once it is told to."""

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@dataclass(frozen=True)
class _Raised:
    error: Exception


class Parent:
    """The parent, as its worker sees it."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def send(self, message: object) -> None:
        self._connection.send(message)

    def listen(self, on_message: Callable[[Any], None], on_stop: Callable[[], None]) -> None:
        """Call `on_message` from a thread, so that a send by the parent never waits for a send by us.

        `on_stop` runs in the main thread, on SIGINT, on SIGTERM, and when the parent is gone.
        """
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: on_stop())
        # The thread inherits the blocked signals, which leaves them to the main thread.
        threading.Thread(target=self._relay, args=(on_message,), daemon=True).start()
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)

    def _relay(self, on_message: Callable[[Any], None]) -> None:
        with suppress(EOFError, OSError):
            while True:
                on_message(self._connection.recv())
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(GRACE_SECONDS)
        os._exit(1)


class Worker:
    """Runs `serve` in a new process, which must call `Parent.listen` first."""

    def __init__(self, serve: Callable[[Parent], None], keep_open: Iterable[int] = ()) -> None:
        self._connection, theirs = Pipe()
        self._exit_code: int | None = None
        # Until the worker has its own handlers, a signal would run the parent's code in it.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        try:
            self.pid = os.fork()
            if self.pid == 0:
                _live(serve, theirs, keep_open)
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def fileno(self) -> int:
        return self._connection.fileno()

    def send(self, message: object) -> None:
        # If the worker has ended, `receive` tells how.
        with suppress(ConnectionError):
            self._connection.send(message)

    def receive(self) -> Any:
        """The next message. Raises what the worker raised, or ChildProcessError if it died."""
        try:
            message = self._connection.recv()
        except (EOFError, OSError):
            self.close()
            raise ChildProcessError(f"a worker process {describe_exit(self._exit_code or 0)}") from None
        if isinstance(message, _Raised):
            raise message.error
        return message

    def ask_to_stop(self) -> None:
        if self._exit_code is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGTERM)

    def close(self) -> None:
        """End the worker at once."""
        if self._exit_code is None:
            self._exit_code = 0
            # Where the host program ignores SIGCHLD, the system has reaped it already.
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self.pid, signal.SIGKILL)
                self._exit_code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
            self._connection.close()


def describe_exit(code: int) -> str:
    """What became of a process, from its exit code as `subprocess` gives it."""
    if code >= 0:
        return f"exited with code {code}"
    try:
        return f"was killed by {signal.Signals(-code).name}"
    except ValueError:
        return f"was killed by signal {-code}"


def _live(serve: Callable[[Parent], None], connection: Connection, keep_open: Iterable[int]) -> NoReturn:
    """The whole life of a worker. It must never return into the parent's stack."""
    try:
        # The parent's garbage is not ours to finalise: it may own temporary files.
        gc.freeze()
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        _close_files_except({connection.fileno(), *keep_open})
        try:
            serve(Parent(connection))
        except Exception as error:
            connection.send(_Raised(error))
        os._exit(0)
    finally:
        os._exit(1)


def _close_files_except(kept: set[int]) -> None:
    """A copy of another's pipe, held here, would hide the death of its real owner."""
    start = 3
    for descriptor in [*sorted(kept), os.sysconf("SC_OPEN_MAX")]:
        if start < descriptor:
            os.closerange(start, descriptor)
        start = max(start, descriptor + 1)
