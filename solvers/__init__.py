"""Branch and bound, local search and approximations for MaxSAT and MinSAT."""

from solvers.api import ProblemResult, solve

__all__ = ["ProblemResult", "solve"]
