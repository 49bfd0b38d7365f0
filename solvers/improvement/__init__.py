"""Finds good models with the SAT oracle, for MaxSAT and MinSAT. `member.py` has the main loop."""

from solvers.improvement.member import Improvement

Search = Improvement

__all__ = ["Improvement", "Search"]
