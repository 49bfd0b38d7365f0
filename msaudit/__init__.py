"""Judges other solvers' answers, and explains certificates."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from msaudit.verify.api import Fault, Outcome, Verdict, assert_confirmed, judge_output, judge_solver

__all__ = ["Fault", "Outcome", "Verdict", "assert_confirmed", "judge_output", "judge_solver"]


def __getattr__(name: str) -> object:
    # Loaded on first use, because `ms-show` needs none of it.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from msaudit.verify import api

    return getattr(api, name)
