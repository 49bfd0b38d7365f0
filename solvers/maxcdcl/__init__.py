"""Branch and bound with clause learning (Li, Xu, Coll, Manyà, Habet and He, CP 2021)."""

from solvers.maxcdcl.search import LookaheadSearch as Search
from solvers.task import Task

__all__ = ["Search", "run"]


def run(task: Task) -> None:
    if not task.solved:
        Search(task).finish()
