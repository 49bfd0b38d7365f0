"""Runs a solver in a process group of its own, and leaves none of the group behind."""

import errno
import os
import resource
import shlex
import shutil
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from math import inf
from pathlib import Path
from time import monotonic

from msaudit.verify.workplace import Stage, Workplace
from msformats.solution import without_colours
from msformats.spool import writing_temporary

PLACEHOLDER = "{}"
GRACE_SECONDS = 1.0
"""From SIGTERM to SIGKILL: the time in which an anytime solver prints its best model."""
WATCH_SECONDS = 0.05
MAX_OUTPUT_BYTES = 1 << 30
TAIL_BYTES = 2000
LAST_LINES = 3
LAST_LINE_CHARACTERS = 300
OUR_SHORTAGES = (errno.EAGAIN, errno.EMFILE, errno.ENFILE, errno.ENOMEM)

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


def tail_of(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - TAIL_BYTES))
        return file.read(TAIL_BYTES).decode(errors="replace")


def last_lines(text: str) -> list[str]:
    """The few that fit in a verdict's line."""
    lines = [line.strip() for line in without_colours(text).splitlines() if line.strip()][-LAST_LINES:]
    return [
        line if len(line) <= LAST_LINE_CHARACTERS else f"...{line[-LAST_LINE_CHARACTERS:]}" for line in lines
    ]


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


def run_solver(command: Sequence[str], instance: Path, place: Workplace, time_limit: float | None) -> Run:
    words = [word.replace(PLACEHOLDER, str(instance)) for word in command]
    outputs = place.scratch / "stdout", place.scratch / "stderr"
    with _process_group() as group:
        solver = _start(words, group, *outputs)
        watchdog = _Watchdog(solver, group, time_limit, outputs)
        try:
            watchdog.start()
            with place.doing(Stage.SOLVING, solver.kill):
                solver.wait()
        finally:
            watchdog.finished.set()
            solver.kill()
            solver.wait()
        watchdog.join()
    _require_room(outputs)
    return Run(solver.returncode, watchdog.reason, *outputs)


def _start(words: list[str], group: int, stdout: Path, stderr: Path) -> subprocess.Popen[bytes]:
    with ExitStack() as files:
        with writing_temporary(stdout.parent):
            out, err = (files.enter_context(path.open("wb")) for path in (stdout, stderr))
        try:
            return subprocess.Popen(
                words, stdin=subprocess.DEVNULL, stdout=out, stderr=err, process_group=group
            )
        except OSError as error:
            kind = RuntimeError if error.errno in OUR_SHORTAGES else CommandError
            raise kind(f"{words[0]}: cannot run the solver: {error.strerror}") from None


def _require_room(outputs: Sequence[Path]) -> None:
    """The solver is not to blame for what it could not print."""
    size_limit, _ = resource.getrlimit(resource.RLIMIT_FSIZE)
    with writing_temporary(outputs[0].parent):
        if shutil.disk_usage(outputs[0]).free == 0:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        if any(0 <= size_limit <= path.stat().st_size for path in outputs):
            raise OSError(errno.EFBIG, os.strerror(errno.EFBIG))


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
