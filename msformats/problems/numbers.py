"""Prices and weights: read exactly, and scaled to whole numbers by a power of ten, never through floats."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from msformats.text import quoted

if TYPE_CHECKING:
    from fractions import Fraction

Number = int | Decimal

MAX_CHARACTERS = 64
DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
MAX_WEIGHT = 2**63 - 1
MAX_TOTAL = 2**64 - 2


def whole_number(word: str, meaning: str) -> int:
    """A count or an index. Raises ValueError with a cause that names its `meaning`."""
    if len(word) > MAX_CHARACTERS or not (word.isascii() and word.isdigit()):
        raise ValueError(f"{meaning} must be a whole number, not {quoted(word)}")
    return int(word)


def exact_number(word: str, meaning: str) -> Number:
    """A decimal, perhaps with a sign or an exponent."""
    if len(word) > MAX_CHARACTERS or not (match := DECIMAL.fullmatch(word)):
        raise ValueError(f"{meaning} must be a number, not {quoted(word)}")
    if match[2] and abs(int(match[2][1:])) > MAX_CHARACTERS:
        raise ValueError(f"{meaning} {word} is out of range: an exponent is at most {MAX_CHARACTERS} in size")
    if Decimal(word).copy_abs() > MAX_WEIGHT:
        raise ValueError(f"{meaning} {word} is out of range: weights are below 2^63")
    return int(word) if word.isdigit() else Decimal(word)


def exact_sum(one: Number, other: Number) -> Number:
    """`Decimal`'s own sum is rounded to the precision of the caller's context."""
    weights, places = scale([one, other])
    return unscale(sum(weights), places)


def scale(numbers: "Sequence[Number | Fraction]") -> tuple[list[int], int]:
    """The numbers times 10^places, and the fewest such places that make them all whole. Each is a decimal."""
    ratios = [number.as_integer_ratio() for number in numbers]
    places = 0
    for denominator in {denominator for _, denominator in ratios}:
        while 10**places % denominator:
            places += 1
    return [numerator * 10**places // denominator for numerator, denominator in ratios], places


def unscale(weight: int, places: int) -> Number:
    """The inverse of `scale`, without trailing zeros."""
    while places and weight % 10 == 0:
        weight, places = weight // 10, places - 1
    return Decimal(f"{weight}e-{places}") if places else weight
