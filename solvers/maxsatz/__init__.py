"""MaxSatz: branch and bound with inference rules and cycle resolution (Li, Manyà, Mohamedou and Planes)."""

from solvers.maxsatz.engine import DEFAULT, VARIANTS, estimate, run

__all__ = ["DEFAULT", "VARIANTS", "estimate", "run"]
