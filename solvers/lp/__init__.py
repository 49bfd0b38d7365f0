"""Clause learning with a linear program as its bound. `search.py` has the main loop."""

from solvers.lp.search import LinearSearch as Search
from solvers.task import Task

__all__ = ["Search", "run"]


def run(task: Task) -> None:
    if not task.solved:
        Search(task).finish()
