"""Whole processes, measured: wall time from start to exit, and peak resident memory."""

import os
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event

import click

LAUNCHER = Path(__file__).with_name("launcher.py")
DISTORTING = {"PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED"}
"""With the first, a checkout would compile its sources at every start, which no installed package does."""


@dataclass(frozen=True)
class Process:
    seconds: float
    megabytes: float
    exit_code: int
    late: bool
    stdout: Path
    complaint: str
    """The last line of its standard error."""


@dataclass(frozen=True)
class Workspace:
    """A scratch folder in which processes run, one after another, under one time limit."""

    folder: Path
    limit: float
    stop: Event = field(default_factory=Event)

    def run(self, *command: str | Path, stdout: str = "stdout", limit: float | None = None) -> Process:
        """Run a command, which gets SIGTERM at the limit and SIGKILL a little later."""
        limit = limit or self.limit
        launch = [sys.executable, "-I", "-S", str(LAUNCHER), str(limit), stdout, "stderr", *map(str, command)]
        environment = {name: value for name, value in os.environ.items() if name not in DISTORTING}
        with subprocess.Popen(
            launch, cwd=self.folder, env=environment, stdout=subprocess.PIPE, text=True
        ) as launcher:
            seconds, peak, exit_code = self._await(launcher).split()
        complaints = (self.folder / "stderr").read_text(errors="replace").splitlines()
        return Process(
            seconds=float(seconds),
            megabytes=int(peak) / 1e6,
            exit_code=int(exit_code),
            late=float(seconds) >= limit,
            stdout=self.folder / stdout,
            complaint=complaints[-1] if complaints else "",
        )

    def _await(self, launcher: subprocess.Popen[str]) -> str:
        while not self.stop.is_set():
            try:
                report, _ = launcher.communicate(timeout=0.2)
            except subprocess.TimeoutExpired:
                continue
            if launcher.returncode != 0:
                break
            return report
        launcher.terminate()
        raise ChildProcessError("a run was cut short from outside, so it measured nothing")


def executable(name: str, remedy: str = "install this package") -> str:
    """Find a command, first among those of this interpreter's environment."""
    found = shutil.which(name, path=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]))
    if found is None:
        raise click.UsageError(f"no command {name}: {remedy}")
    return os.path.abspath(found)
