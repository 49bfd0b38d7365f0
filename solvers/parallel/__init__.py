"""One search on several cores."""

from solvers.parallel.split import run_split

__all__ = ["run_split"]
