"""Core-guided search with a certificate. `search.py` has the main loop."""

from solvers.cores.search import MemberSearch as Search
from solvers.task import Task

__all__ = ["Search", "run"]


def run(task: Task) -> None:
    from solvers.cores.opening import open_search

    if not task.solved:
        open_search(task).finish()
