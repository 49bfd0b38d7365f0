"""Branch and bound, local search and approximations for MaxSAT and MinSAT."""

from typing import TYPE_CHECKING

from solvers.api import solve
from solvers.reading import ProblemResult

if TYPE_CHECKING:
    from solvers.incremental import Solver

__all__ = ["ProblemResult", "Solver", "solve"]


def __getattr__(name: str) -> "type[Solver]":
    """No command needs `Solver`, so none pays for its import."""
    if name != "Solver":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from solvers.incremental import Solver

    return Solver
