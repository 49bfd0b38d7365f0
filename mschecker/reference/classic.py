"""The classic dialect of Py, Cherif and Habet (SAT 2021): max-resolution and split on a pool of clauses."""

from math import inf

from mschecker import faults
from mschecker.faults import require
from mschecker.interface import Entry, Instance, Weight
from mschecker.reference.calculus import Clause, clause_of, max_resolution, plus, split
from mschecker.reference.words import Words
from mschecker.text import Text


class ClassicReplay:
    upper = best = inf
    depth = 0

    def __init__(self, instance: Instance) -> None:
        self.variables = instance.variables
        self.journal: list[Entry] | None = None
        self.lower: Weight = 0
        self.pool: dict[Clause, Weight] = {}  # A hard clause absorbs the weight of its soft twins.
        for weight, literals in instance.listed():
            self.add(clause_of(literals), weight)

    def step(self, line: bytes) -> None:
        for mark in (b"<", b"|", b">"):
            line = line.replace(mark, b" " + mark + b" ")
        words = Words(line, self.variables)
        rule = words.word()
        require(rule in (b"msres", b"split"), faults.EXPECTED, faults.CLASSIC_RULE, rule)
        words.expect(b"<")
        weight, premise = self.premise(words, b"|")
        if rule == b"msres":
            products, weight = self.resolve(words, weight, premise, named=line.count(b"|") > 1)
        else:
            products = split(premise, words.literal())
            words.expect(b">")
            words.finish()
            self.pay(premise, weight)
        for product in products:
            self.add(product, weight)

    def resolve(
        self, words: Words, first_weight: Weight, first: list[int], named: bool
    ) -> tuple[list[Clause], Weight]:
        name = words.literal() if named else 0
        if named:
            words.expect(b"|")
        second_weight, second = self.premise(words, b">")
        words.finish()
        opposites = {-x for x in second}
        pivots = [x for x in first if x in opposites and (not named or abs(x) == abs(name))]
        require(pivots, faults.BAD_PIVOT if named else faults.NO_CLASH, name)
        weight = min(first_weight, second_weight)
        self.pay(first, weight)
        self.pay(second, weight)
        return max_resolution(pivots[0], first, second, weight != inf, weight != inf), weight

    def premise(self, words: Words, closer: bytes) -> tuple[Weight, list[int]]:
        """Its written weight, which the pool must hold, and its distinct literals in written order."""
        weight = inf if words.skip(b"h") else words.weight()
        literals = []
        while not words.skip(closer):
            literals.append(words.literal())
        clause = clause_of(literals)
        held = self.pool.get(clause, 0)
        require(
            held >= weight,
            faults.NOT_HARD_IN_POOL if weight == inf else faults.NOT_IN_POOL,
            clause,
            weight,
            held,
        )
        if self.journal is not None:
            self.journal.append((False, None, clause, held))
        return weight, list(dict.fromkeys(literals))

    def pay(self, literals: list[int], weight: Weight) -> None:
        clause = clause_of(literals)
        held = self.pool.pop(clause, 0)
        require(held >= weight, faults.NOT_IN_POOL, clause, weight, held)
        if left := inf if held == inf else held - weight:
            self.pool[clause] = left

    def add(self, clause: Clause, weight: Weight) -> None:
        if self.journal is not None:
            self.journal.append((True, None, clause, weight))
        if not clause:
            self.lower = plus(self.lower, weight)
        if clause or weight == inf:
            self.pool[clause] = plus(self.pool.get(clause, 0), weight)

    def drop_scopes(self) -> None:
        """This dialect has none."""

    def take_steps(self, text: Text) -> None:
        """The reference takes no shortcut."""
