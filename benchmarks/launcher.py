"""Runs one command and prints its seconds, peak bytes and exit code.

    python -I -S launcher.py LIMIT STDOUT STDERR COMMAND...

Linux starts a child's peak memory at its parent's. So the parent is this bare interpreter, which is
smaller than any Python program that it measures, and not the harness.
"""

import os
import signal
import sys
import time

GRACE_SECONDS = 5
"""How long a program may take to write its last lines after SIGTERM."""


def main(limit: str, stdout: str, stderr: str, *command: str) -> None:
    write = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = [(0, os.devnull, os.O_RDONLY), (1, stdout, write), (2, stderr, write)]
    actions = [(os.POSIX_SPAWN_OPEN, *stream, 0o600) for stream in streams]
    start = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=actions, setpgroup=0)

    def kill(*_: object) -> None:
        os.killpg(child, signal.SIGKILL)

    def ask_to_stop(*_: object) -> None:
        signal.signal(signal.SIGALRM, kill)
        os.kill(child, signal.SIGTERM)

    for interruption in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(interruption, lambda *_: sys.exit(1))
    signal.signal(signal.SIGALRM, ask_to_stop)
    signal.setitimer(signal.ITIMER_REAL, float(limit), GRACE_SECONDS)
    try:
        # Not reaped yet, so that the group's id cannot pass to another process before it is killed.
        os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
        seconds = time.perf_counter() - start
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        kill()
    _, status, usage = os.wait4(child, 0)
    print(seconds, usage.ru_maxrss * 1024, os.waitstatus_to_exitcode(status))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}")
