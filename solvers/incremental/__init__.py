"""Solving again after a change: core-guided search that keeps its oracle and its cores between calls."""

from solvers.incremental.solver import Solver

__all__ = ["Solver"]
