"""From `v` lines to models. The lines may be the pieces of one model, or several whole ones."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from msformats.formula import MAX_VARIABLE
from msformats.scanner import MAX_WORD
from msformats.solution.claim import Contradiction, MalformedOutput, Solution
from msformats.text import quoted

Line = tuple[int, str]
"""A line's number, and its text after the `v`."""

UNNAMED = ord("?")


class Listing:
    """A model that is given literal by literal."""

    def __init__(self, name: str, line: int) -> None:
        self._name, self._line = name, line
        self.bits = bytearray()
        self.closed = False

    def names(self, variable: int) -> bool:
        return 0 < variable <= len(self.bits) and self.bits[variable - 1] != UNNAMED

    def shape(self) -> bytearray:
        """Which variables it names."""
        return self.bits.replace(b"1", b"0")

    def extend(self, literals: Iterable[int], line: int) -> None:
        for literal in literals:
            self.closed = literal == 0
            if self.closed:
                continue
            variable, bit = abs(literal), ord("0" if literal < 0 else "1")
            if variable > len(self.bits):
                self.bits += b"?" * (variable - len(self.bits))
            if self.bits[variable - 1] not in (bit, UNNAMED):
                cause = f"the model makes variable {variable} both true and false"
                raise Contradiction(self._name, line, cause)
            self.bits[variable - 1] = bit

    def solution(self, variables: int | None) -> Solution:
        bits, wanted = self.bits[:variables], variables or 0
        return Solution(
            model=bits.replace(b"?", b"0").decode().ljust(wanted, "0"),
            model_line=self._line,
            listed=len(bits) - bits.count(UNNAMED),
            may_be_cut=not self.closed and len(bits) < wanted,
        )


def models_in(lines: Sequence[Line], name: str, variables: int | None) -> list[Solution]:
    """At least one, each as a solution that claims nothing else."""
    if all(re.fullmatch(r"[01\s]*", text) for _, text in lines) and not _is_short_list(lines, variables):
        return _bit_strings(lines, variables)
    rows = [(line, [literal_of(word, name, line) for word in text.split()]) for line, text in lines]
    listings: list[Listing] = []
    for line, literals in rows:
        if not listings or any(map(listings[-1].names, map(abs, literals))):
            listings.append(Listing(name, line))
        listings[-1].extend(literals, line)
    if len(listings) > 2 and not _are_whole(listings, variables) and _are_whole(listings[:-1], variables):
        del listings[-1]  # An enumeration was stopped in the middle of a model.
    if len(listings) > 1 and not _are_whole(listings, variables):
        listings = [Listing(name, lines[0][0])]
        for line, literals in rows:
            listings[0].extend(literals, line)
    return [listing.solution(variables) for listing in listings]


def literal_of(word: str, name: str, line: int) -> int:
    """Pseudo-Boolean solvers write `x1 -x2`."""
    digits = word[word[0] in "+-~" :].removeprefix("x")
    if not (digits.isascii() and digits.isdigit()):
        raise MalformedOutput(name, line, f"{quoted(word)} is neither a literal nor a string of 0 and 1")
    if len(digits) > MAX_WORD or (variable := int(digits)) > MAX_VARIABLE:
        cause = f"the variable {quoted(digits)} is over the limit of {MAX_VARIABLE:,}"
        raise MalformedOutput(name, line, cause)
    return -variable if word[0] in "-~" else variable


def _are_whole(listings: Sequence[Listing], variables: int | None) -> bool:
    if all(listing.closed for listing in listings):
        return True
    shape = listings[0].shape()
    return len(shape) >= (variables or 0) and all(listing.shape() == shape for listing in listings)


def _is_short_list(lines: Sequence[Line], variables: int | None) -> bool:
    """Whether words such as `1 10 0` are too few as bits, but are distinct literals and a closing 0."""
    words = [word for _, text in lines for word in text.split()]
    if variables is None or len(words) < 2 or words[-1] != "0" or sum(map(len, words)) >= variables:
        return False
    return len(set(words)) == len(words) and all(
        word[0] == "1" and len(word) <= MAX_WORD and int(word) <= variables for word in words[:-1]
    )


def _bit_strings(lines: Sequence[Line], variables: int | None) -> list[Solution]:
    rows = [(line, bits) for line, text in lines if (bits := "".join(text.split()))]
    if not (variables and rows and all(len(bits) == len(rows[0][1]) >= variables for _, bits in rows)):
        rows = [(lines[0][0], "".join(bits for _, bits in rows))]
    plain = Solution(may_be_cut=len(rows[0][1]) < (variables or 0))
    return [replace(plain, model=bits[:variables], model_line=line) for line, bits in rows]
