"""The original instance, on which every model is evaluated."""

from collections.abc import Sequence
from math import inf

from mschecker import faults
from mschecker.faults import require
from mschecker.interface import Replay, Weight
from mschecker.reference.classic import ClassicReplay
from mschecker.reference.extended import ExtendedReplay
from mschecker.reference.linear import LinearReplay
from mschecker.text import Text


class PlainInstance:
    def __init__(self) -> None:
        self.clauses: list[tuple[Weight, tuple[int, ...]]] = []
        self.variables = self.total = 0

    def __len__(self) -> int:
        return len(self.clauses)

    def add(self, weight: Weight, literals: Sequence[int]) -> None:
        self.clauses.append((weight, tuple(literals)))
        self.variables = max([self.variables, *map(abs, literals)])
        self.total += 0 if weight == inf else int(weight)

    def listed(self) -> list[tuple[Weight, tuple[int, ...]]]:
        return self.clauses

    def cost(self, model: bytes, minsat: bool) -> int:
        require(not model.translate(None, b"01"), faults.NOT_BITS)
        require(len(model) >= self.variables, faults.SHORT_MODEL, len(model), self.variables)
        cost = 0
        for number, (weight, literals) in enumerate(self.clauses, 1):
            satisfied = any((model[abs(x) - 1] == ord("1")) == (x > 0) for x in literals)
            if weight == inf:
                require(satisfied, faults.BROKEN_CLAUSE, number)
            elif satisfied == minsat:
                cost += int(weight)
        return cost

    def replay(self, version: int, minsat: bool) -> Replay:
        if version == 0:
            return ClassicReplay(self)
        return (ExtendedReplay if version == 1 else LinearReplay)(self, minsat)

    def take_plain_lines(self, text: Text, weighted: bool, top: Weight, tops: set[int]) -> None:
        """The reference takes no shortcut."""
