"""From whatever the caller calls an instance to a formula."""

from collections.abc import Callable
from typing import Any, Protocol

from msformats.formula import Formula
from msformats.text import Source
from msformats.wcnf import from_pysat, read_instance


class PysatFormula(Protocol):
    """A `pysat.formula.WCNF`, known by its shape so that PySAT need not be imported."""

    hard: Any
    soft: Any
    wght: Any


Instance = Source | Formula | PysatFormula


def read_formula(instance: Instance, warn: Callable[[str], None], poll: Callable[[], None]) -> Formula:
    if isinstance(instance, Formula):
        return instance
    if hasattr(instance, "wght"):
        return from_pysat(instance)
    if hasattr(instance, "adj"):
        raise TypeError("a graph needs `solve` with a problem: clique, independent-set or maxcut")
    return read_instance(instance, warn, poll)
