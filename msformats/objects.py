"""What counts as an instance in Python. Objects are known by their shape, so nothing is imported."""

import io
import os
from collections.abc import Callable, Iterator, Sequence
from operator import index
from typing import Any, Protocol, SupportsBytes

from msformats.errors import InputError
from msformats.formula import HARD, MAX_VARIABLE, Formula
from msformats.linear import Terms, add_constraint
from msformats.scanner import MAX_TOTAL, MAX_WEIGHT
from msformats.text import Poll, Source
from msformats.wcnf import read_instance


class PysatFormula(Protocol):
    """A `WCNF`, `WCNFPlus`, `CNF` or `CNFPlus`."""

    nv: int


Instance = Source | Formula | PysatFormula | SupportsBytes
"""The last is a `msgen` instance, whose bytes are its file."""


def load(instance: Any, warn: Callable[[str], None] | None = None, poll: Poll | None = None) -> Formula:
    if isinstance(instance, Formula):
        return instance
    if is_pysat(instance):
        return from_pysat(instance)
    if hasattr(instance, "adj"):
        raise TypeError("a graph needs `solve` or `build` with a problem: clique, independent-set or maxcut")
    if isinstance(instance, SupportsBytes) and not isinstance(instance, os.PathLike | bytes):
        return read_instance(io.BytesIO(bytes(instance)), None, poll)
    return read_instance(instance, warn, poll)


def is_pysat(instance: object) -> bool:
    return hasattr(instance, "wght") or hasattr(instance, "clauses")


def pysat_clauses(source: Any) -> Iterator[tuple[Any, Any]]:
    """Each weight, or None for hard, with its clause, in the order of `to_file`: soft, then hard."""
    if hasattr(source, "wght"):
        yield from zip(source.wght, source.soft, strict=True)
        yield from ((None, clause) for clause in source.hard)
    else:
        yield from ((1, clause) for clause in source.clauses)


def pysat_atmosts(source: Any) -> Iterator[tuple[Terms, int]]:
    """The terms and the bound of each at-most constraint."""
    for literals, bound, *given in getattr(source, "atms", None) or getattr(source, "atmosts", ()):
        weights: Sequence[Any] = given[0] if given else [1] * len(literals)
        if len(weights) != len(literals):
            raise ValueError(f"a constraint has {len(literals)} literals but {len(weights)} weights")
        yield list(zip(map(index, weights), map(index, literals), strict=True)), index(bound)


def from_pysat(source: Any) -> Formula:
    """The formula of the file that `to_file` writes, so that a certificate fits that file too."""
    formula, total = Formula(), 0
    try:
        for weight, clause in pysat_clauses(source):
            if weight is not None and not (0 <= weight < MAX_WEIGHT + 1 and weight == int(weight)):
                raise ValueError(f"the weight {weight} is not a whole number from 0 to 2^63 - 1")
            formula.add(HARD if weight is None else int(weight), map(index, clause))
            total += int(weight or 0)
        if total > MAX_TOTAL:
            raise ValueError("the soft weights sum to 2^64 - 1 or more: scale them down")
        for terms, bound in pysat_atmosts(source):
            add_constraint(formula, terms, "<=", bound)
        if (declared := index(getattr(source, "nv", 0))) > MAX_VARIABLE:
            raise ValueError(f"{declared} variables are over the limit of {MAX_VARIABLE:,}")
    except (TypeError, ValueError, ArithmeticError) as error:
        raise InputError(f"<{type(source).__name__}>", None, str(error)) from None
    formula.declared_variables = declared
    formula.trim()
    return formula
