"""Inequalities, and the four moves that store one."""

from collections import Counter
from collections.abc import Container, Iterable
from typing import NamedTuple

from mschecker.reference.calculus import clause_of


class Inequality(NamedTuple):
    """The coefficients of the true literals sum to at least the degree."""

    coefficients: dict[int, int]  # By literal.
    degree: int

    def listed(self) -> tuple[tuple[int, ...], tuple[int, ...], int]:
        literals = clause_of(self.coefficients)
        return literals, tuple(self.coefficients[x] for x in literals), self.degree


def divided_up(number: int, divisor: int) -> int:
    return -(-number // divisor)


def stored(terms: Iterable[tuple[int, int]], degree: int, facts: Container[int], divisor: int) -> Inequality:
    """Each term is a coefficient that is not negative, and a literal."""
    summed: Counter[int] = Counter()
    for a, x in terms:
        summed[x] += a
    # Cancel.
    degree -= sum(min(a, summed[-x]) for x, a in summed.items() if x > 0)
    left = {x: a - summed[-x] for x, a in summed.items() if a > summed[-x]}
    # Apply the facts.
    degree -= sum(a for x, a in left.items() if x in facts)
    left = {x: a for x, a in left.items() if x not in facts and -x not in facts}
    # Divide and saturate.
    degree = divided_up(degree, divisor)
    if degree <= 0:
        return Inequality({}, 0)
    return Inequality({x: min(divided_up(a, divisor), degree) for x, a in left.items()}, degree)
