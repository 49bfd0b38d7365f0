"""`auto`: who runs next, and what they share. `loop.py` has the main loop, and `shares.py` the rule."""

from solvers.portfolio.loop import run, run_above_a_floor

__all__ = ["run", "run_above_a_floor"]
