"""What is said of one answer."""

import re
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
    NO_OPTIMUM = "no-optimum"
    HANG = "hang"


@dataclass(frozen=True)
class Verdict:
    """The checker has accepted that the optimum lies between `lower` and `upper`.

    `counterexample` is a model, as a string of 0 and 1, that refutes the claim. `output` is the end of
    what the solver printed and `stderr` the end of its standard error, kept unless the answer is confirmed.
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
    stderr: str = field(default="", repr=False)
    exit_code: int | None = None
    """Of a solver that we ran and that ended by itself. A signal's number is negated."""
    own_fault: bool = False
    """Whether the judging itself failed, which says nothing about the solver."""
    warnings: tuple[str, ...] = ()
    """What is legal but suspect in the instance."""

    @property
    def is_error(self) -> bool:
        return self.unreadable or self.own_fault

    def __str__(self) -> str:
        evidence = "" if self.counterexample is None else f": v {self.counterexample}"
        return printable(f"{self.outcome} {self.name}: {self.reason}{evidence}")


def wrong(fault: Fault, reason: str) -> Verdict:
    return Verdict(Outcome.WRONG, reason, fault)


def symptom_of(verdict: Verdict) -> tuple[object, ...]:
    """What two verdicts share if they show the same bug. Numbers and paths vary with the instance."""
    match verdict.fault:
        case Fault.CRASH:
            # An exit code of 1, or SIGABRT, is common to all of a program's errors.
            return verdict.fault, verdict.exit_code, _wording(verdict.stderr.strip().splitlines()[-1:])
        case Fault.MALFORMED | Fault.NO_OPTIMUM:
            return verdict.fault, _wording(verdict.reason.split(";")[:1])
        case Fault.EXIT_CODE:
            return verdict.fault, verdict.exit_code
    return (verdict.fault,)


def _wording(lines: list[str]) -> frozenset[str]:
    words = (word for line in lines for word in line.split() if not re.search("[0-9/]", word))
    return frozenset(stem.removesuffix("s") for word in words for stem in re.findall("[A-Za-z]{2,}", word))


def printable(text: str, keep: str = "") -> str:
    """Spell out control characters, so that a name or an output can forge no line and break no XML."""
    if text.isprintable():
        return text
    return "".join(
        letter if letter.isprintable() or letter in keep else ascii(letter)[1:-1] for letter in text
    )
