"""What is said of one answer."""

from dataclasses import dataclass, field
from enum import StrEnum
from math import inf


class Outcome(StrEnum):
    CONFIRMED = "CONFIRMED"
    WRONG = "WRONG"
    UNDECIDED = "UNDECIDED"


class Fault(StrEnum):
    """The ways to be wrong. Shrinking keeps to one, so that it does not drift to another bug."""

    CRASH = "crash"
    EXIT_CODE = "exit-code"
    MALFORMED = "malformed-output"
    SHORT_MODEL = "short-model"
    BROKEN_CLAUSE = "broken-hard-clause"
    COST = "wrong-cost"
    NOT_OPTIMAL = "not-optimal"
    SATISFIABLE = "not-unsatisfiable"


@dataclass(frozen=True)
class Verdict:
    """The checker has accepted that the optimum lies between `lower` and `upper`.

    `counterexample` is a model, as a string of 0 and 1, that refutes the claim. `output` is the end of
    what the solver printed, kept unless the answer is confirmed.
    """

    outcome: Outcome
    reason: str
    fault: Fault | None = None
    lower: int | float = 0
    upper: int | float = inf
    counterexample: str | None = field(default=None, repr=False)
    name: str = ""
    output: str = field(default="", repr=False)
    seconds: float = 0.0
    unreadable: bool = False
    """Whether the instance could not be read, so that nothing was judged."""
    shrunk: str | None = None
    """The path of the shrunk instance."""

    def __str__(self) -> str:
        evidence = "" if self.counterexample is None else f": v {self.counterexample}"
        return printable(f"{self.outcome} {self.name}: {self.reason}{evidence}")


def wrong(fault: Fault, reason: str) -> Verdict:
    return Verdict(Outcome.WRONG, reason, fault)


def printable(text: str, keep: str = "") -> str:
    """Spell out control characters, so that a name or an output can forge no line and break no XML."""
    if text.isprintable():
        return text
    return "".join(
        letter if letter.isprintable() or letter in keep else ascii(letter)[1:-1] for letter in text
    )
