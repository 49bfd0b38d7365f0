"""What the extended dialect keeps: clauses by id, facts, bounds and scopes; and the walk over hints."""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from math import inf
from typing import NamedTuple

from mschecker import faults
from mschecker.faults import require
from mschecker.interface import Entry, Weight
from mschecker.reference.calculus import Clause, clause_of, plus
from mschecker.reference.inequality import Inequality


class Probe(NamedTuple):
    literal: int
    ids: list[int]


class Scope(NamedTuple):
    """Its assumptions, and what to restore when it closes."""

    assumptions: list[int]
    first_id: int
    fact_count: int
    lower: Weight
    weights: dict[int, Weight]


class State:
    def __init__(self) -> None:
        self.journal: list[Entry] | None = None
        self.clauses: dict[int, Clause] = {}  # The live ones.
        self.inequalities: dict[int, Inequality] = {}  # Likewise.
        self.weights: dict[int, Weight] = {}  # Of both; inf for hard.
        self.hard_binaries: Counter[Clause] = Counter()
        self.next_id = 1
        self.true: dict[int, None] = {}  # The facts in order, and during a walk what it has derived.
        self.scopes: list[Scope] = []
        self.lower: Weight = 0
        self.upper: Weight = inf
        self.best: Weight = inf  # The least cost of a model. Only a cutoff puts UB below it.

    @property
    def depth(self) -> int:
        return len(self.scopes)

    def add(self, literals: Iterable[int], weight: Weight) -> None:
        clause = clause_of(literals)
        if self.journal is not None:
            self.journal.append((True, self.next_id, clause, weight))
        self.clauses[self.next_id] = clause
        self.weights[self.next_id] = inf if weight == inf else 0
        self.give(self.next_id, weight)
        if weight == inf and len(clause) == 2:
            self.hard_binaries[clause] += 1
        self.next_id += 1

    def add_inequality(self, inequality: Inequality) -> None:
        if self.journal is not None:
            self.journal.append((True, self.next_id, *inequality.listed()))
        self.inequalities[self.next_id], self.weights[self.next_id] = inequality, inf
        self.next_id += 1

    def remove(self, id: int) -> None:
        self.inequalities.pop(id, None)
        clause = self.clauses.pop(id, ())
        if self.weights.pop(id) == inf and len(clause) == 2:
            self.hard_binaries[clause] -= 1
            if not self.hard_binaries[clause]:
                del self.hard_binaries[clause]

    def is_soft(self, id: int) -> bool:
        return self.weights[id] != inf

    def open_literals(self, id: int) -> list[int]:
        return [x for x in self.clauses[id] if -x not in self.true]

    def set_weight(self, id: int, weight: Weight) -> None:
        if self.scopes and id < self.scopes[-1].first_id:
            self.scopes[-1].weights.setdefault(id, self.weights[id])
        self.weights[id] = weight

    def give(self, id: int, weight: Weight) -> None:
        if self.clauses[id]:
            self.set_weight(id, plus(self.weights[id], weight))
        else:
            self.lower = plus(self.lower, weight)

    def pay(self, ids: Iterable[int], weight: Weight) -> None:
        for id in filter(self.is_soft, ids):
            require(self.weights[id] >= weight, faults.OVERSPENT, id, weight, self.weights[id])
            self.set_weight(id, self.weights[id] - weight)

    def require_heavy(self, ids: Iterable[int]) -> None:
        """A hard clause weighs inf, so it passes."""
        for id in ids:
            weight = self.weights[id]
            require(self.lower + weight >= self.upper, faults.NOT_HEAVY, id, self.lower, weight, self.upper)

    def require_exclusive(self, literals: list[int]) -> None:
        for x, y in combinations(literals, 2):
            require(x == -y or clause_of([-x, -y]) in self.hard_binaries, faults.NO_EXCLUSION, x, y)

    def retract(self, fact_count: int) -> None:
        while len(self.true) > fact_count:
            self.true.popitem()

    def make_true(self, literals: Iterable[int]) -> bool:
        """Whether any of them was false."""
        clash = False
        for x in literals:
            if -x in self.true:
                clash = True
            else:
                self.true[x] = None
        return clash

    def walk(self, hints: Iterable[int | Probe]) -> bool:
        """Whether the hints reach a conflict."""
        return any(self.probe(hint) if isinstance(hint, Probe) else self.propagate(hint) for hint in hints)

    def propagate(self, id: int) -> bool:
        if id in self.inequalities:
            return self.propagate_inequality(self.inequalities[id])
        left = self.open_literals(id)
        if not any(x in self.true for x in left):
            require(len(left) <= 1, faults.NOT_UNIT, id, *left[:2])
            self.make_true(left)
        return not left

    def propagate_inequality(self, inequality: Inequality) -> bool:
        left = {x: a for x, a in inequality.coefficients.items() if -x not in self.true}
        slack = sum(left.values()) - inequality.degree
        if slack >= 0:
            self.make_true(x for x, a in left.items() if a > slack)
        return slack < 0

    def probe(self, probe: Probe) -> bool:
        if -probe.literal in self.true:
            return False
        fact_count = len(self.true)
        self.make_true([probe.literal])
        require(self.walk(probe.ids), faults.PROBE_HOLDS, probe.literal)
        self.retract(fact_count)
        return self.make_true([-probe.literal])

    def refute(self, conclusion: list[int], hints: list[int | Probe]) -> None:
        """Require that the conclusion follows from the facts and the hints."""
        fact_count = len(self.true)
        require(self.make_true(-x for x in conclusion) or self.walk(hints), faults.NO_CONFLICT)
        self.retract(fact_count)

    def open_scope(self, assumptions: list[int]) -> None:
        self.scopes.append(Scope(assumptions, self.next_id, len(self.true), self.lower, {}))
        if self.make_true(assumptions):
            self.lower = inf

    def close_scope(self) -> list[int]:
        """Restore all but UB, and return the assumptions."""
        scope = self.scopes.pop()
        for id in range(scope.first_id, self.next_id):
            if id in self.weights:
                self.remove(id)
        self.weights.update(scope.weights)
        self.retract(scope.fact_count)
        self.next_id, self.lower = scope.first_id, scope.lower
        return scope.assumptions

    def drop_scopes(self) -> None:
        while self.scopes:
            self.close_scope()
