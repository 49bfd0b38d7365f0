"""Numbers as files write them. Python's own `int` would also take `1_0`, and a million digits."""

import re

from mschecker.limits import MAX_NUMBER_LENGTH

DECIMAL = rb"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:e([+-]?[0-9]+))?"


def integer(word: bytes) -> int | None:
    digits = word[1:] if word.startswith((b"+", b"-")) else word
    return int(word) if digits.isdigit() and len(word) <= MAX_NUMBER_LENGTH else None


def whole_number(word: bytes) -> int | None:
    """Also reads `4.0` and `7e0`, exactly. None for a fraction, or what is no number."""
    if (value := integer(word)) is not None:
        return value
    if len(word) > MAX_NUMBER_LENGTH or not (match := re.fullmatch(DECIMAL, word)):
        return None
    sign, whole, fraction, exponent = match.groups(b"")
    # Past these powers, a number this short is a fraction or beyond every limit all the same.
    power = max(-200, min(200, int(exponent or 0) - len(fraction)))
    value, remainder = divmod(int(sign + whole + fraction) * 10 ** max(power, 0), 10 ** max(-power, 0))
    return None if remainder else value
