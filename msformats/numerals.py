"""Whole numbers in decimal notation, compared exactly however large their exponent."""

import re
from typing import NamedTuple

DECIMAL = r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:e([+-]?[0-9]+))?"
INTEGER = r"[+-]?[0-9]+"


class Magnitude(NamedTuple):
    """The number 0.`digits` · 10^`places`, with no zero at either end of the digits.

    Whole ones order as their tuples do, so `1e999999999` is never written out.
    """

    places: int
    digits: str

    @property
    def is_whole(self) -> bool:
        return self.places >= len(self.digits)

    def below(self, limit: int) -> int | None:
        """The value of a whole number that is less than `limit`, and otherwise None."""
        if self.places > len(str(limit)):
            return None
        value = int(self.digits.ljust(self.places, "0") or 0)
        return value if value < limit else None


def magnitude(word: str) -> Magnitude | None:
    """The size of a decimal such as `7`, `7.0` or `0.7e1`, or None for any other word."""
    if not (match := re.fullmatch(DECIMAL, word)):
        return None
    _, whole, fraction, exponent = match.groups("")
    if not (digits := (whole + fraction).lstrip("0")):
        return Magnitude(0, "")
    return Magnitude(len(digits) - len(fraction) + int(exponent or 0), digits.rstrip("0"))
