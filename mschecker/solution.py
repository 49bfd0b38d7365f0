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
    """The bits, with `?` for each variable that a list of literals skips.

    A whole list has a minus or the digit 2, unless it says the same when it is read as bits. One such as
    `1 10 0` is told from bits by being too short for them.
    """
    bits = b"".join(values)
    is_list = len(set(values)) == len(values) > 1 and values[-1] == b"0" and len(bits) < variables
    if not bits.strip(b"01") and not (is_list and all(is_variable(word, variables) for word in values[:-1])):
        return bits
    model = bytearray(b"?" * variables)
    for word in values:
        if (literal := literal_of(word)) is None:
            raise fault(EXPECTED, "a literal", word)
        if 0 < abs(literal) <= variables:
            bit, opposite = b"10" if literal > 0 else b"01"
            require(model[abs(literal) - 1] != opposite, "the model has both {} and {}", literal, -literal)
            model[abs(literal) - 1] = bit
    return bytes(model)


def is_variable(word: bytes, variables: int) -> bool:
    return not word.startswith(b"0") and 0 < (integer(word) or 0) <= variables


def is_whole_model(values: list[bytes], variables: int) -> bool:
    bits = b"".join(values)
    if not bits.strip(b"01"):
        return len(bits) >= variables
    return {abs(literal_of(word) or 0) for word in values}.issuperset(range(1, variables + 1))


def cost_of(model: bytes, instance: Instance, minsat: bool) -> int:
    """A skipped variable is false. Where that fails and the list ends early, it may have been cut off."""
    try:
        return instance.cost(model.replace(b"?", b"0"), minsat)
    except Fault as error:
        named = len(model.rstrip(b"?"))
        require(named == len(model), "the model has {} values; with the rest false, {}", named, str(error))
        raise


class Claim:
    """The `s` line, the last `o` line and the joined `v` lines. Anything else is the solver's chatter."""

    def __init__(self, text: Text) -> None:
        self.name = text.name
        self.status: bytes | None = None
        self.cost: int | None = None
        self.values: list[list[bytes]] | None = None
        self.announced = False  # Whether the `v` lines follow the line that speaks of them.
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
            self.announced = False
            require(self.cost is not None, EXPECTED, "a cost", b" ".join(words))
        elif kind == b"v":
            for word in words:
                if word.strip(b"01") and literal_of(word) is None:
                    raise fault(EXPECTED, "bits or literals", word)
            if self.values is None or not self.joining:
                self.values, self.joining = [], True
                self.announced = self.cost is not None or self.status is not None
            self.values.append(words)

    def model(self, variables: int) -> bytes:
        """Of several whole models, the answer is the one next to its `o` line."""
        lines = [words for words in self.values or () if words]
        if len(lines) > 1 and all(is_whole_model(words, variables) for words in lines):
            return model_of(lines[0 if self.announced else -1], variables)
        return model_of([word for words in lines for word in words], variables)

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
        value = objective.value(cost_of(self.model(instance.variables), instance, minsat))
        require(self.cost in (None, value), "it claims cost {}, but its model costs {}", self.cost, value)
        if self.status == OPTIMUM:
            beaten = value < best if objective.maximise else value > best
            require(not beaten, "it claims the optimum {}, but a model costs {}", value, best)
