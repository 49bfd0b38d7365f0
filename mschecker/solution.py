"""Holds another solver's output against what a certificate proved."""

from __future__ import annotations

import re
from math import inf

from mschecker.certificate import A_CLAIM, CLAIMS, OPTIMUM, SATISFIABLE, UNKNOWN, UNSATISFIABLE, Verdict
from mschecker.faults import EXPECTED, Fault, InputError, fault, require
from mschecker.numerals import integer, whole_number
from mschecker.text import Text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.interface import Instance

COLOUR_CODE = re.compile(rb"\x1b(?:\[[0-?]*[ -/]*[@-~]|\([A-Z0-9])")
SYNONYMS = {
    b"optimum": OPTIMUM,
    b"optimal": OPTIMUM,
    b"sat": SATISFIABLE,
    b"unsat": UNSATISFIABLE,
    b"indeterminate": UNKNOWN,
}


def literal_of(word: bytes) -> int | None:
    """Pseudo-Boolean solvers write `x1 -x2`, or `~x2`."""
    return integer(word.removeprefix(b"x").replace(b"-x", b"-", 1).replace(b"~x", b"-", 1))


def model_of(values: list[bytes], variables: int) -> bytes:
    """A list of literals leaves false the variables that it skips, and ends at its highest.

    A whole list has a minus or the digit 2, unless it says the same when it is read as bits.
    """
    bits = b"".join(values)
    if not bits.strip(b"01"):
        return bits
    model, highest = bytearray(b"?" * variables), 0
    for word in values:
        if (literal := literal_of(word)) is None:
            raise fault(EXPECTED, "a literal", word)
        highest = max(highest, abs(literal))
        if 0 < abs(literal) <= variables:
            bit, opposite = b"10" if literal > 0 else b"01"
            require(model[abs(literal) - 1] != opposite, "the model has both {} and {}", literal, -literal)
            model[abs(literal) - 1] = bit
    return bytes(model[:highest]).replace(b"?", b"0")


class Claim:
    """The `s` line, the last `o` line and the joined `v` lines. Anything else is the solver's chatter."""

    def __init__(self, text: Text) -> None:
        self.name = text.name
        self.status: bytes | None = None
        self.cost: int | None = None
        self.values: list[bytes] | None = None
        self.joining = False  # A `v` line after a new `o` line starts a new model.
        try:
            while text.has_more():
                kind, *words = COLOUR_CODE.sub(b"", text.take_line()).lower().split() or [b"c"]
                self.take_line(kind, words)
        except Fault as error:
            raise InputError(text.name, text.line, str(error)) from None

    def take_line(self, kind: bytes, words: list[bytes]) -> None:
        if kind == b"s":
            spelling = b" ".join(words).replace(b"_", b" ")
            status = SYNONYMS.get(spelling, spelling)
            require(status in CLAIMS, EXPECTED, A_CLAIM, status)
            require(self.status in (None, status), "a second, different `s` line: are two files joined?")
            self.status = status
        elif kind == b"o":
            self.cost, self.joining = whole_number(words[0]) if words else None, False
            require(self.cost is not None, EXPECTED, "a cost", b" ".join(words))
        elif kind == b"v":
            for word in words:
                if word.strip(b"01") and literal_of(word) is None:
                    raise fault(EXPECTED, "bits or literals", word)
            if self.values is None or not self.joining:
                self.values, self.joining = [], True
            self.values += words

    def held_against(self, proved: Verdict, instance: Instance, minsat: bool) -> Verdict:
        try:
            self.require_agreement(proved, instance, minsat)
        except Fault as error:
            return Verdict("rejected", reason=f"{self.name}: {error}")
        return proved

    def require_agreement(self, proved: Verdict, instance: Instance, minsat: bool) -> None:
        objective = instance.objective
        best = proved.lower if objective.maximise else proved.upper  # The value of the certificate's model.
        if self.status == UNSATISFIABLE:
            require(abs(best) == inf, "it claims unsatisfiable, but a model costs {}", best)
            require(self.values is None, "it claims unsatisfiable, and gives a model")
            return
        require(self.status != UNKNOWN, "it claims nothing: the status is UNKNOWN")
        if self.values is None:
            require(self.cost is not None, "it gives neither a cost nor a model")
            require(self.cost == best, "it claims cost {} with no model, not {}", self.cost, best)
            return
        value = objective.value(instance.cost(model_of(self.values, instance.variables), minsat))
        require(self.cost in (None, value), "it claims cost {}, but its model costs {}", self.cost, value)
        if self.status == OPTIMUM:
            beaten = value < best if objective.maximise else value > best
            require(not beaten, "it claims the optimum {}, but a model costs {}", value, best)
