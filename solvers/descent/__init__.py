"""Descent from model to cheaper model."""

from solvers.descent.search import Descent as Search
from solvers.task import Task

__all__ = ["Search", "run"]


def run(task: Task) -> None:
    if not task.solved:
        Search(task).finish()
