"""Runs a solver in a process group of its own, and leaves none of the group behind."""

import errno
import os
import shlex
import shutil
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from math import inf
from pathlib import Path
from time import monotonic

PLACEHOLDER = "{}"
GRACE_SECONDS = 1.0
"""From SIGTERM to SIGKILL: the time in which an anytime solver prints its best model."""
WATCH_SECONDS = 0.05
MAX_OUTPUT_BYTES = 1 << 30
TAIL_BYTES = 2000

# Leads the group and kills it when its input closes, which happens even if we are killed ourselves.
KEEPER = ("/bin/sh", "-c", "trap '' HUP INT TERM; echo; read _; kill -s KILL 0")


class CommandError(ValueError):
    """The solver's command cannot be run at all."""


@dataclass(frozen=True)
class Run:
    """`stopped` says why we ended the solver, if we did. Its exit code then means nothing."""

    exit_code: int
    stopped: str | None
    stdout: Path
    stderr: Path

    def tail(self) -> str:
        return tail_of(self.stdout) + tail_of(self.stderr)


def tail_of(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - TAIL_BYTES))
        return file.read(TAIL_BYTES).decode(errors="replace")


def split_command(command: str | Sequence[str]) -> tuple[str, ...]:
    """The command's words, with the instance as the last one unless `{}` gives it a place."""
    try:
        words = tuple(shlex.split(command) if isinstance(command, str) else map(os.fspath, command))
    except ValueError as error:
        raise CommandError(f"cannot split the solver's command: {str(error).lower()}") from None
    if not words:
        raise CommandError("the solver's command is empty")
    return words if any(PLACEHOLDER in word for word in words) else (*words, PLACEHOLDER)


def require_program(command: Sequence[str]) -> None:
    if shutil.which(command[0]) is None:
        raise CommandError(f"{command[0]}: no such program, or it is not executable")


def run_solver(command: Sequence[str], instance: Path, scratch: Path, time_limit: float | None) -> Run:
    # An absolute path never looks like an option.
    words = [word.replace(PLACEHOLDER, str(instance.absolute())) for word in command]
    stdout, stderr = scratch / "stdout", scratch / "stderr"
    with stdout.open("wb") as out, stderr.open("wb") as err, _process_group() as group:
        try:
            solver = subprocess.Popen(
                words, stdin=subprocess.DEVNULL, stdout=out, stderr=err, process_group=group
            )
        except OSError as error:
            raise CommandError(f"{words[0]}: cannot run the solver: {error.strerror}") from None
        watchdog = _Watchdog(solver, group, time_limit, (stdout, stderr))
        try:
            watchdog.start()
            solver.wait()
        finally:
            watchdog.finished.set()
            solver.kill()
            solver.wait()
        watchdog.join()
    if shutil.disk_usage(scratch).free == 0:
        # The solver is not to blame for what it could not print.
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(stdout))
    return Run(solver.returncode, watchdog.reason, stdout, stderr)


@contextmanager
def _process_group() -> Iterator[int]:
    with subprocess.Popen(KEEPER, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0) as keeper:
        try:
            assert keeper.stdout is not None
            keeper.stdout.readline()
            yield keeper.pid
        finally:
            _signal_group(keeper.pid, signal.SIGKILL)


def _signal_group(group: int, number: signal.Signals) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, number)


class _Watchdog(threading.Thread):
    """Ends a solver that runs too long, or prints so much that it would fill the disk."""

    def __init__(
        self, solver: subprocess.Popen[bytes], group: int, time_limit: float | None, outputs: Sequence[Path]
    ) -> None:
        super().__init__(daemon=True)
        self.finished = threading.Event()
        self.reason: str | None = None
        self._solver, self._group, self._outputs = solver, group, outputs
        self._time_limit = inf if time_limit is None else time_limit

    def run(self) -> None:
        deadline = monotonic() + self._time_limit
        while self.reason is None:
            if self.finished.wait(WATCH_SECONDS):
                return
            if monotonic() >= deadline:
                self.reason = f"the solver reached the time limit of {self._time_limit:g} s"
            elif self._printed_bytes() > MAX_OUTPUT_BYTES:
                self.reason = f"the solver printed over {MAX_OUTPUT_BYTES:,} bytes"
        _signal_group(self._group, signal.SIGTERM)
        if not self.finished.wait(GRACE_SECONDS):
            # It may have left its group.
            self._solver.kill()

    def _printed_bytes(self) -> int:
        try:
            return sum(path.stat().st_size for path in self._outputs)
        except FileNotFoundError:
            return 0
