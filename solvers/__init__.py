"""Branch and bound, local search and approximations for MaxSAT and MinSAT."""

from solvers.api import solve
from solvers.reading import ProblemResult

__all__ = ["ProblemResult", "solve"]
