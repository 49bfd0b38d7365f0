"""A solver's output: `s`, `o` and `v` lines among anything else, in every spelling that solvers use."""

import re
from dataclasses import dataclass, field
from typing import NoReturn

from msformats.errors import InputError
from msformats.formula import MAX_VARIABLE
from msformats.scanner import MAX_WORD
from msformats.text import Poll, Source, name_of, numbered_lines, quoted

STATUSES = {
    **dict.fromkeys(["OPTIMUM FOUND", "OPTIMUM", "OPTIMAL"], "OPTIMUM FOUND"),
    **dict.fromkeys(["SATISFIABLE", "SAT"], "SATISFIABLE"),
    **dict.fromkeys(["UNSATISFIABLE", "UNSAT"], "UNSATISFIABLE"),
    **dict.fromkeys(["UNKNOWN", "INDETERMINATE"], "UNKNOWN"),
}


@dataclass(frozen=True)
class Solution:
    """The claim as written, true or not. None stands for a line that is missing."""

    status: str | None = None
    """OPTIMUM FOUND, SATISFIABLE, UNSATISFIABLE or UNKNOWN."""
    cost: int | None = None
    model: str | None = field(default=None, repr=False)
    model_line: int | None = field(default=None, compare=False)


def read_solution(source: Source, variables: int | None = None, poll: Poll | None = None) -> Solution:
    """The last `o` counts. `v` lines join up, but one after a new `o` starts a new model.

    A list of literals leaves false the variables that it skips, and ends at the highest that it names.
    The model is cut to `variables`, if that is given.
    """
    name = name_of(source)
    status: str | None = None
    cost: int | None = None
    values: list[tuple[int, str]] = []
    joining = False
    for number, line in numbered_lines(source, poll):
        kind, rest = [*line.split(None, 1), "", ""][:2]
        if kind in ("s", "S"):
            earlier, status = status, STATUSES.get(" ".join(rest.upper().replace("_", " ").split()))
            if status is None:
                raise InputError(name, number, f"{quoted(rest.strip())} is no status of a MaxSAT solver")
            if earlier not in (None, status):
                raise InputError(name, number, "a second, different `s` line: are two files joined?")
        elif kind in ("o", "O"):
            cost, joining = _cost(rest, name, number), False
        elif kind in ("v", "V"):
            if not joining:
                values, joining = [], True
            values.append((number, rest))
    if not values:
        return Solution(status, cost)
    return Solution(status, cost, _model(values, name)[:variables], values[0][0])


def _cost(text: str, name: str, number: int) -> int:
    # Some solvers print the time after the cost, and some keep their costs as floats.
    word = [*text.split(None, 1), ""][0]
    if len(word) <= MAX_WORD:
        if word.isascii() and word.isdigit():
            return int(word)
        if re.fullmatch(r"[+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]{1,2})?", word):
            from fractions import Fraction

            if (cost := Fraction(word)).denominator == 1:
                return int(cost)
    raise InputError(name, number, f"the cost {quoted(word)} is not a whole number")


def _model(lines: list[tuple[int, str]], name: str) -> str:
    if all(re.fullmatch(r"[01\s]*", text) for _, text in lines):
        # The literals `1` and `1 0` say the same of variable 1 when they are read as bits.
        return "".join("".join(text.split()) for _, text in lines)

    def refuse(cause: str) -> NoReturn:
        raise InputError(name, number, cause)

    bits = bytearray()
    for number, text in lines:  # noqa: B007
        for word in text.split():
            digits = word.removeprefix("-" if word[0] == "-" else "+").removeprefix("x")
            if not (digits.isascii() and digits.isdigit()):
                refuse(f"{quoted(word)} is neither a literal nor a string of 0 and 1")
            if len(digits) > MAX_WORD or (variable := int(digits)) > MAX_VARIABLE:
                refuse(f"the variable {quoted(digits)} is over the limit of {MAX_VARIABLE:,}")
            if variable == 0:
                continue
            if variable > len(bits):
                bits += b"?" * (variable - len(bits))
            bit = ord("0" if word[0] == "-" else "1")
            if bits[variable - 1] not in (bit, ord("?")):
                refuse(f"the model makes variable {variable} both true and false")
            bits[variable - 1] = bit
    return bits.replace(b"?", b"0").decode()
