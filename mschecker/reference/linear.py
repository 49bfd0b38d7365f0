"""Version 2: the extended dialect with inequalities, a cutoff and relative ids."""

from collections import Counter
from collections.abc import Iterable
from math import inf

from mschecker import faults
from mschecker.faults import require
from mschecker.interface import Instance
from mschecker.limits import MAX_WIDE
from mschecker.reference.extended import ExtendedReplay
from mschecker.reference.inequality import Inequality, stored
from mschecker.reference.words import Words


class LinearReplay(ExtendedReplay):
    version = 2

    def __init__(self, instance: Instance, minsat: bool) -> None:
        super().__init__(instance, minsat)
        for terms, degree in instance.inequalities:
            self.store(terms, degree)

    def store(self, terms: Iterable[tuple[int, int]], degree: int, divisor: int = 1) -> None:
        self.add_inequality(stored(terms, degree, self.true, divisor))

    def premise(self, id: int) -> Inequality:
        require(not self.is_soft(id), faults.NOT_HARD, id)
        if id in self.inequalities:
            return self.inequalities[id]
        return Inequality(dict.fromkeys(self.clauses[id], 1), 1)

    def sum(self, words: Words) -> None:
        self.new_id(words)
        divisor, terms, degree = words.factor(faults.A_DIVISOR), [], 0
        while not words.skip(b"0"):
            multiplier, premise = words.factor(faults.A_MULTIPLIER), self.premise(self.live_id(words))
            terms += [(multiplier * a, x) for x, a in premise.coefficients.items()]
            degree += multiplier * premise.degree
        while not words.skip(b"0"):
            terms.append((words.factor(faults.A_MULTIPLIER), words.literal()))
        require(degree + sum(a for a, _ in terms) <= MAX_WIDE, faults.SUM_TOO_LARGE)
        self.store(terms, degree, divisor)

    def objective(self, words: Words) -> None:
        self.new_id(words)
        ids = self.soft_ids(words)
        repeated = sorted(id for id, count in Counter(ids).items() if count > 1)
        require(not repeated, faults.LISTED_TWICE, *repeated[:1])
        require(self.upper != inf, faults.NO_UPPER_BOUND)
        affordable = self.upper - 1 - min(self.lower, self.upper)
        terms = [(int(self.weights[id]), x) for id in ids for x in self.clauses[id]]
        self.store(terms, int(sum(self.weights[id] for id in ids) - affordable))

    def clique(self, words: Words) -> None:
        self.new_id(words)
        literals = words.literals()
        self.require_exclusive(literals)
        self.store([(1, -x) for x in literals], len(literals) - 1)

    def cutoff(self, words: Words) -> None:
        self.upper = min(self.upper, words.natural(faults.A_CUTOFF, least=0))
