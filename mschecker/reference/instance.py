"""The original instance, on which every model is evaluated."""

from math import inf

from mschecker import faults
from mschecker.digest import clause_digests
from mschecker.faults import require
from mschecker.interface import Numbers, Replay, Terms, Weight
from mschecker.layout import Layout
from mschecker.objective import Objective
from mschecker.reference.classic import ClassicReplay
from mschecker.reference.extended import ExtendedReplay
from mschecker.reference.linear import LinearReplay
from mschecker.text import Text


def holds(literal: int, model: bytes) -> bool:
    return (model[abs(literal) - 1] == ord("1")) == (literal > 0)


class PlainInstance:
    def __init__(self) -> None:
        self.clauses: list[tuple[Weight, Numbers]] = []
        self.inequalities: list[tuple[Terms, int]] = []
        self.variables = self.total = self.open_line = 0
        self.open_weight: Weight = 0
        self.open_literals: list[int] = []
        self.objective, self.layout = Objective(), Layout()

    def __len__(self) -> int:
        return len(self.clauses)

    def open(self, weight: Weight, line: int) -> None:
        self.open_weight, self.open_line, self.open_literals = weight, line, []

    def push(self, literal: int) -> None:
        self.open_literals.append(literal)

    def close(self, line: int) -> None:
        weight = self.open_weight
        self.layout.note(self.open_line, line, weight == inf, not self.open_literals)
        self.variables = max([self.variables, *map(abs, self.open_literals)])
        self.total += 0 if weight == inf else int(weight)
        self.clauses.append((weight, self.withdraw()))

    def withdraw(self) -> Numbers:
        self.open_line = 0
        return tuple(self.open_literals)

    def add_inequality(self, terms: Terms, degree: int) -> None:
        # -a·x is a·¬x - a.
        positive = [(abs(a), -x if a < 0 else x) for a, x in terms]
        self.inequalities.append((positive, degree - sum(min(a, 0) for a, _ in terms)))
        self.variables = max([self.variables, *(abs(x) for _, x in terms)])

    def clause(self, index: int) -> tuple[Weight, Numbers]:
        return self.clauses[index]

    def listed(self) -> list[tuple[Weight, Numbers]]:
        return self.clauses

    def clause_digests(self) -> tuple[int, int]:
        return clause_digests(self.clauses)

    def cost(self, model: bytes, minsat: bool) -> int:
        return sum(int(self.clauses[index][0]) for index in self.paid_for(model, minsat))

    def paid_for(self, model: bytes, minsat: bool) -> list[int]:
        require(not model.translate(None, b"01"), faults.NOT_BITS)
        require(len(model) >= self.variables, faults.SHORT_MODEL, len(model), self.variables)
        paid = []
        for index, (weight, literals) in enumerate(self.clauses):
            satisfied = any(holds(x, model) for x in literals)
            if weight == inf:
                require(satisfied, faults.BROKEN_CLAUSE, index + 1)
            elif weight and satisfied == minsat:
                paid.append(index)
        for number, (terms, degree) in enumerate(self.inequalities, 1):
            require(sum(a for a, x in terms if holds(x, model)) >= degree, faults.BROKEN_INEQUALITY, number)
        return paid

    def replay(self, version: int, minsat: bool) -> Replay:
        if version == 0:
            return ClassicReplay(self)
        return (ExtendedReplay if version == 1 else LinearReplay)(self, minsat)

    def take_plain_clauses(
        self, text: Text, weighted: bool, top: Weight, tops: set[object], most: int
    ) -> None:
        """The reference takes no shortcut."""

    def take_plain_constraints(self, text: Text) -> int:
        return 0
