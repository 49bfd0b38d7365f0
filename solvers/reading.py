"""From whatever the caller calls an instance or a problem to a formula, and from its result back."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from msformats.formula import Formula
from msformats.objects import load
from msformats.result import Result
from solvers.session import Session
from solvers.task import Task

if TYPE_CHECKING:
    from decimal import Decimal

    from msformats.problems.encoding import Answer, Encoding

PROBLEMS = ("clique", "independent-set", "maxcut", "auction")


@dataclass(frozen=True)
class ProblemResult(Result):
    """The bounds are the formula's. `value` and `chosen` give the best model in the problem's own terms."""

    value: "int | Decimal | None" = None
    chosen: tuple[Hashable, ...] | None = None


class Outcome(NamedTuple):
    """A finished task, and the encoding if it stands for a problem that was read to its end."""

    task: Task
    encoding: "Encoding | None" = None

    def answer(self) -> "Answer | None":
        model = self.task.model
        return None if self.encoding is None or model is None else self.encoding.decode(model)

    def result(self, problem: str | None) -> Result:
        result = self.task.result()
        if problem is None:
            return result
        answer = self.answer()
        value, chosen = (None, None) if answer is None else (answer.value, answer.chosen)
        return ProblemResult(result.status, result.lower, result.upper, self.task.model, value, chosen)


def read_input(session: Session, instance: Any, problem: str | None) -> "tuple[Formula, Encoding | None]":
    if problem is None:
        return load(instance, session.warn, session.poll), None
    from msformats.problems import encode

    encoding = encode(instance, problem, minsat=session.minsat, poll=session.poll)
    for warning in encoding.warnings:
        session.warn(warning)
    return encoding.formula, encoding
