"""`auto`: who runs next, and what they share."""

from solvers.portfolio.choice import run

__all__ = ["run"]
