"""What happens in a certificate, gathered in bounded memory while the checker replays it.

Nothing here reads a step: every clause and bound shown is the checker's own.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

import mschecker
from msformats.errors import InputError

CLASSES = ("read-once", "semi-read-once", "tree-like regular", "tree-like", "semi-tree-like", "unrestricted")
UNDRAWN_RULES = {"model", "counter", "delete", "cutoff"}
"""They derive no clause."""
DRAWING_BUDGET = 300
"""Steps, premises and conclusions together. A person cannot follow more in one picture."""
HISTORY_POINTS = 1000
LISTED_COSTS = 100

_CLASS_COMMENT = re.compile(rf"c refutation \d+: ({'|'.join(CLASSES)})")


def refutation_class(comment: str) -> str | None:
    """The class that the paper's builder announces. The checker ignores comments, so it is only a claim."""
    announced = _CLASS_COMMENT.fullmatch(comment.strip())
    return announced[1] if announced else None


class Bounds(NamedTuple):
    """What is proved, under no assumption, after so many steps."""

    step: int
    lower: int | float
    upper: int | float


class History:
    """The changes of the cost's bounds. Where they are too many, the last of each stretch is kept."""

    def __init__(self) -> None:
        self.first = self.latest = Bounds(0, 0, inf)
        self._stretch = 1
        self._changes: dict[int, Bounds] = {}

    def note(self, step: int, lower: int | float, upper: int | float) -> None:
        lower = min(lower, upper)
        if lower == self.latest.lower and upper == self.latest.upper:
            return
        self.latest = Bounds(step, lower, upper)
        if step == 0:
            self.first = self.latest
            return
        self._changes[step // self._stretch] = self.latest
        while len(self._changes) > HISTORY_POINTS:
            self._stretch *= 2
            self._changes = {bounds.step // self._stretch: bounds for bounds in self._changes.values()}

    def points(self) -> list[Bounds]:
        return [self.first, *self._changes.values()]


@dataclass
class Story:
    instance: str
    certificate: str
    result: mschecker.Result = field(init=False)
    minsat: bool = False
    version: int = 0
    """Of the header. The classic dialect has none."""
    steps: int = 0
    rules: Counter[str] = field(default_factory=Counter)
    classes: Counter[str] = field(default_factory=Counter)
    deepest: int = 0
    history: History = field(default_factory=History)
    opening: list[mschecker.Step] = field(default_factory=list)
    """The first steps, with the header and the class comments, as far as they fit in a drawing."""
    opening_steps: int = 0
    costs: list[tuple[int, mschecker.Clause]] = field(default_factory=list)
    """The first soft clauses that the model pays for, each after its line in the instance."""
    further_costs: int = 0
    further_weight: int = 0
    _room: int = DRAWING_BUDGET

    @property
    def small(self) -> bool:
        """Whether `opening` is all that there is to draw."""
        return self._room >= 0

    @property
    def rejected(self) -> bool:
        return self.result.status == mschecker.Status.REJECTED

    @property
    def maximises(self) -> bool:
        return self.result.value(1) < self.result.value(0)

    def note_cost(self, line: int, clause: mschecker.Clause) -> None:
        if len(self.costs) < LISTED_COSTS:
            self.costs.append((line, clause))
        else:
            self.further_costs += 1
            self.further_weight += int(clause.weight)

    def observe(self, step: mschecker.Step) -> bool:
        """Returns whether the clauses of further steps are still wanted."""
        if step.rule == "c":
            if (name := refutation_class(step.text)) is None:
                return self.small
            self.classes[name] += 1
        elif step.rule == "p":
            self.version = int(step.text.split()[2])
        else:
            self.steps += 1
            self.rules[step.rule] += 1
            self.deepest = max(self.deepest, step.depth)
        self.history.note(self.steps, self.history.latest.lower if step.depth else step.lower, step.upper)
        if self.small and step.rule not in UNDRAWN_RULES:
            self._room -= 1 + len(step.premises) + len(step.added)
            if self.small:
                self.opening.append(step)
                self.opening_steps = self.steps
        return self.small

    def replay(self, minsat: bool) -> None:
        self.minsat = minsat
        try:
            self.result = mschecker.check(
                self.instance, self.certificate, minsat=minsat, on_step=self.observe, on_cost=self.note_cost
            )
        except mschecker.InputError as error:
            raise InputError(error.name, error.line, error.cause) from None
        if not self.rejected:
            # A classic certificate gives its model only in the closing lines.
            costs = (abs(value - self.result.value(0)) for value in (self.result.lower, self.result.upper))
            self.history.note(self.steps, *sorted(costs))
