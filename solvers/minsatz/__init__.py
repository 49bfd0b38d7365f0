"""MinSatz: branch and bound for weighted partial MinSAT, and for MaxSAT whose soft clauses are units."""

from solvers.minsatz.engine import estimate, run

__all__ = ["estimate", "run"]
