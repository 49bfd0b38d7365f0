"""Core-guided search with a certificate. `search.py` has the main loop."""

from solvers.cores.opening import open_search
from solvers.task import Task

__all__ = ["open_search", "run"]


def run(task: Task) -> None:
    if not task.solved:
        open_search(task).finish()
