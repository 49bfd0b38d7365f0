"""Clauses, weights, and the products of max-resolution and split, which both dialects share."""

from collections.abc import Iterable
from math import inf

from mschecker import faults
from mschecker.faults import require
from mschecker.interface import Weight
from mschecker.limits import MAX_STEP_LITERALS, MAX_SUM

Clause = tuple[int, ...]


def clause_of(literals: Iterable[int]) -> Clause:
    """A set, ordered by variable, with ¬x before x."""
    return tuple(sorted(set(literals), key=lambda x: (abs(x), x)))


def plus(first: Weight, second: Weight) -> Weight:
    return inf if inf in (first, second) else min(first + second, MAX_SUM)


def without_tautologies(products: Iterable[list[int]]) -> list[Clause]:
    return [clause_of(product) for product in products if set(product).isdisjoint(-x for x in product)]


def max_resolution(
    pivot: int, first: Iterable[int], second: Iterable[int], compensate_first: bool, compensate_second: bool
) -> list[Clause]:
    a = [x for x in first if x != pivot]
    b = [x for x in second if x != -pivot]
    compensations = len(b) * compensate_first + len(a) * compensate_second
    require(compensations * (len(a) + len(b)) <= MAX_STEP_LITERALS, faults.TOO_MANY_LITERALS)
    products = [a + b]
    if compensate_first:
        products += [[pivot, *a, *b[:j], -b[j]] for j in range(len(b))]
    if compensate_second:
        products += [[-pivot, *b, *a[:i], -a[i]] for i in range(len(a))]
    return without_tautologies(products)


def split(clause: Iterable[int], literal: int) -> list[Clause]:
    return without_tautologies([[*clause, literal], [*clause, -literal]])
