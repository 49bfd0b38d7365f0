"""What a solver's output claims, in whichever form it was printed."""

import re
from dataclasses import dataclass, field
from enum import StrEnum

from msformats.errors import InputError
from msformats.scanner import MAX_WORD
from msformats.text import quoted

OPTIMUM, SATISFIABLE, UNSATISFIABLE, UNKNOWN = "OPTIMUM FOUND", "SATISFIABLE", "UNSATISFIABLE", "UNKNOWN"


class MalformedOutput(InputError):
    """The file could be read, but a line of its answer could not."""


class Contradiction(MalformedOutput):
    """A model makes a variable both true and false."""


class Form(StrEnum):
    STANDARD = "standard"
    Z3 = "z3"
    TOULBAR2 = "toulbar2"


@dataclass(frozen=True)
class Solution:
    """The claim as written, true or not. None stands for a line that is missing."""

    status: str | None = None
    """OPTIMUM FOUND, SATISFIABLE, UNSATISFIABLE or UNKNOWN."""
    cost: int | None = None
    model: str | None = field(default=None, repr=False)
    model_line: int | None = field(default=None, compare=False)
    cost_line: int | None = field(default=None, compare=False)
    form: Form | None = field(default=None, compare=False)
    """None if no line is in a known form."""
    listed: int | None = field(default=None, compare=False)
    """How many variables the model names, if it is a list of literals."""
    may_be_cut: bool = field(default=False, compare=False)
    """Whether the model neither reaches the last variable nor has a mark at its end."""
    irregularity: str | None = field(default=None, compare=False)
    """The first spelling that only a lenient reader takes, with its line."""
    last_line: str = field(default="", compare=False, repr=False)


def whole_cost(word: str, name: str, line: int) -> int:
    """Some solvers keep their costs as floats."""
    if len(word) <= MAX_WORD:
        if word.isascii() and word.isdigit():
            return int(word)
        if re.fullmatch(r"[+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]{1,2})?", word):
            from fractions import Fraction

            if (cost := Fraction(word)).denominator == 1:
                return int(cost)
    raise MalformedOutput(name, line, f"the cost {quoted(word)} is not a whole number")
