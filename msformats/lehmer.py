"""The textbook's pseudo-random sequence: u_0 = 42, and u_{i+1} = 19,999,999 · u_i mod 19,999,981.

Its formulas (`msgen`) and its random assignments (`solvers`) both come from it.
"""

from collections.abc import Iterator

FIRST = 42
MULTIPLIER = 19_999_999
MODULUS = 19_999_981


def term(index: int) -> int:
    """u_index, by a modular power and not by that many steps."""
    return FIRST * pow(MULTIPLIER, index, MODULUS) % MODULUS


def terms(start: int) -> Iterator[int]:
    """u_start, u_{start+1}, and so on without end."""
    value = term(start)
    while True:
        yield value
        value = value * MULTIPLIER % MODULUS
