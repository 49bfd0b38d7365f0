"""Numbers as files write them, each read exactly or not at all.

Python's own `int` would also take `1_0`, and a million digits.
"""

import re

from mschecker.limits import MAX_NUMBER_LENGTH

DECIMAL = rb"[+-]?(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:e([+-]?[0-9]+))?"

# How many places a whole number has, and its digits without the zeros at either end.
# These pairs order as the numbers do, so that `1e999999999` is never written out.
Size = tuple[int, bytes]


def integer(word: bytes) -> int | None:
    digits = word[1:] if word.startswith((b"+", b"-")) else word
    return int(word) if digits.isdigit() and len(word) <= MAX_NUMBER_LENGTH else None


def size_of(word: bytes) -> Size | None:
    """Of a whole number such as `7`, `7.0` or `0.7e1`, whatever its sign. None for any other word."""
    if len(word) > MAX_NUMBER_LENGTH or not (match := re.fullmatch(DECIMAL, word)):
        return None
    whole, fraction, exponent = match.groups(b"")
    if not (digits := (whole + fraction).lstrip(b"0")):
        return 0, b""
    places = len(digits) - len(fraction) + int(exponent or 0)
    digits = digits.rstrip(b"0")
    return (places, digits) if places >= len(digits) else None


def whole_number(word: bytes) -> int | None:
    """Also reads `4.0` and `7e0`. None for a fraction, what is no number, or what is too long in full."""
    if (value := integer(word)) is not None:
        return value
    if (size := size_of(word)) is None or size[0] > MAX_NUMBER_LENGTH:
        return None
    value = int(size[1].ljust(size[0], b"0") or 0)
    return -value if word.startswith(b"-") else value
