"""The soft clauses of one priority, with their weights as exact whole numbers."""

from decimal import Decimal
from fractions import Fraction
from math import lcm
from numbers import Integral, Rational, Real
from operator import index
from typing import SupportsFloat

from msformats.problems.numbers import scale, unscale

Cost = int | Fraction | Decimal
Clause = tuple[int, ...]

MAX_TOTAL = 2**63 - 2
"""Leaves a weight of 2^63 for what is assumed."""
MOST_DIGITS = 400


def exact_weight(weight: SupportsFloat) -> Cost:
    """A float counts as the shortest decimal that gives it, so 0.1 is a tenth."""
    if isinstance(weight, int | Integral):
        return index(weight)
    if isinstance(weight, Rational):
        return Fraction(index(weight.numerator), index(weight.denominator))
    if not isinstance(weight, Decimal | Real):
        raise TypeError(f"a weight must be a number, not {type(weight).__name__}")
    written = Decimal(str(weight))
    if not written.is_finite() or abs(written.adjusted()) > MOST_DIGITS:
        raise ValueError(f"the weight {weight} is out of range; a hard clause has the weight None")
    return written if isinstance(weight, Decimal) else Fraction(written)


class Goal:
    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.weights: list[int] = []
        """Each is the caller's weight times `scale`."""
        self.scale = 1
        self.total = 0
        self.offset = 0
        """The sum of the negative `weights`, and so the least cost that can be hoped for."""
        self.kinds: set[type] = set()

    def add(self, clause: Clause, weight: Cost) -> None:
        numerator, denominator = weight.as_integer_ratio()
        factor = lcm(self.scale, denominator) // self.scale
        whole = numerator * self.scale * factor // denominator
        total = self.total * factor + abs(whole)
        if total > MAX_TOTAL:
            raise ValueError(
                f"with the weight {weight}, the weights of one priority, scaled to whole numbers, "
                "sum to 2^63 - 1 or more in size: round them, or use priorities"
            )
        if factor > 1:
            self.weights = [factor * earlier for earlier in self.weights]
        self.scale, self.total = self.scale * factor, total
        self.offset = self.offset * factor + min(whole, 0)
        self.clauses.append(clause)
        self.weights.append(whole)
        self.kinds.add(type(weight))

    def unscaled(self, cost: int) -> int | Fraction:
        return cost if self.scale == 1 else Fraction(cost, self.scale)


def in_kind(cost: int | Fraction, kinds: set[type]) -> Cost:
    """The cost in a type that goes with weights of these types."""
    if Fraction in kinds:
        return Fraction(cost)
    if Decimal in kinds:
        (whole,), places = scale([cost])
        return Decimal(unscale(whole, places))
    return cost
