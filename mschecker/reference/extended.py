"""The extended dialect: one method a rule. docs/certificate-format.md argues why each is sound."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from mschecker import faults
from mschecker.faults import require
from mschecker.interface import Instance
from mschecker.limits import MAX_DEFINED_VARIABLE
from mschecker.numerals import integer
from mschecker.reference.calculus import clause_of, max_resolution, plus, split
from mschecker.reference.state import Probe, State
from mschecker.reference.words import Words
from mschecker.text import Text


class Side(NamedTuple):
    """Half of a counter: a literal if its size is 1, or else the counter that starts at `first`."""

    first: int
    size: int


def ids_in(hints: list[int | Probe]) -> list[int]:
    """Each once, in order."""
    return list(
        dict.fromkeys(id for hint in hints for id in (hint.ids if isinstance(hint, Probe) else [hint]))
    )


class ExtendedReplay(State):
    version = 1

    def __init__(self, instance: Instance, minsat: bool) -> None:
        super().__init__()
        self.instance, self.minsat = instance, minsat
        self.variables = instance.variables
        self.counters: dict[int, tuple[Side, Side]] = {}
        definitions = []
        for weight, literals in instance.listed():
            clause = clause_of(literals)
            if not minsat or weight == inf:
                self.add(clause, weight)
            elif len(clause) <= 1:
                self.add([-x for x in clause], weight if clause else 0)
            else:
                definitions.append(clause)
                self.add([-(self.variables + len(definitions))], weight)
        for clause in definitions:
            self.add_definition(clause)

    def add_definition(self, clause: tuple[int, ...]) -> None:
        self.variables += 1
        self.add([-self.variables, *clause], inf)
        for x in clause:
            self.add([self.variables, -x], inf)

    def step(self, line: bytes) -> None:
        words = Words(line, self.variables)
        rule = words.word()
        require(rule in RULES, faults.EXPECTED, faults.EXTENDED_RULE, rule)
        require(RULES[rule] <= self.version, faults.NEEDS_VERSION_2, "this rule")
        getattr(self, rule.decode())(words)
        words.finish()

    def take_steps(self, text: Text) -> None:
        """The reference takes no shortcut."""

    # The parts of a step.

    def new_id(self, words: Words) -> None:
        if words.skip(b"+"):
            require(self.version > 1, faults.NEEDS_VERSION_2, "the relative id +")
            return
        stated = words.natural(faults.AN_ID)
        require(stated == self.next_id, faults.NOT_NEXT_ID, stated, self.next_id)

    def new_variable(self, words: Words) -> int:
        require(not self.scopes, faults.IN_SCOPE)
        stated = words.natural(faults.A_VARIABLE)
        require(stated == self.variables + 1, faults.NOT_NEXT_VARIABLE, stated, self.variables + 1)
        return stated

    def live_id(self, words: Words) -> int:
        id = words.cited_id(self.next_id, relative=self.version > 1)
        require(id in self.weights, faults.NOT_LIVE, id)
        if self.journal is not None and id in self.inequalities:
            self.journal.append((False, id, *self.inequalities[id].listed()))
        elif self.journal is not None:
            self.journal.append((False, id, self.clauses[id], self.weights[id]))
        return id

    def live_ids(self, words: Words, closer: bytes = b"0") -> Iterator[int]:
        while not words.skip(closer):
            yield self.live_id(words)

    def soft(self, id: int) -> int:
        require(self.is_soft(id), faults.NOT_SOFT, id)
        return id

    def soft_ids(self, words: Words) -> list[int]:
        return [self.soft(id) for id in self.live_ids(words)]

    def hints(self, words: Words) -> list[int | Probe]:
        hints: list[int | Probe] = []
        while not words.skip(b"0"):
            if words.skip(b"["):
                hints.append(Probe(words.literal(), list(self.live_ids(words, b"]"))))
            else:
                hints.append(self.live_id(words))
        return hints

    def counter_at(self, words: Words, mark: bytes = b"") -> Side:
        first = integer(words.word().removeprefix(mark)) or 0
        require(first in self.counters, faults.EXPECTED, faults.A_COUNTER, words.last)
        return Side(first, sum(side.size for side in self.counters[first]))

    def side(self, words: Words) -> Side:
        return self.counter_at(words, b"#") if words.peek().startswith(b"#") else Side(words.literal(), 1)

    def leaves(self, counter: Side) -> Iterator[int]:
        pending = [counter]
        while pending:
            side = pending.pop()
            if side.size == 1:
                yield side.first
            else:
                pending += reversed(self.counters[side.first])

    # The rules.

    def model(self, words: Words) -> None:
        self.best = min(self.best, self.instance.cost(words.word(), self.minsat))
        self.upper = min(self.upper, self.best)

    def msres(self, words: Words) -> None:
        self.new_id(words)
        weight, pivot, a, b = words.weight(), words.literal(), self.live_id(words), self.live_id(words)
        for id in (a, b):
            require(id in self.clauses, faults.NOT_A_CLAUSE, id)
        require(pivot in self.clauses[a], faults.NO_PIVOT, pivot, a)
        require(-pivot in self.clauses[b], faults.NO_PIVOT, -pivot, b)
        require(self.is_soft(a) or self.is_soft(b), faults.BOTH_HARD)
        self.pay([a, b], weight)
        first, second = self.open_literals(a), self.open_literals(b)
        for product in max_resolution(pivot, first, second, self.is_soft(a), self.is_soft(b)):
            self.add(product, weight)

    def split(self, words: Words) -> None:
        self.new_id(words)
        weight, literal, id = words.weight(), words.literal(), self.soft(self.live_id(words))
        self.pay([id], weight)
        for product in split(self.open_literals(id), literal):
            self.add(product, weight)

    def lemma(self, words: Words) -> None:
        self.new_id(words)
        literals, hints = words.literals(), self.hints(words)
        self.require_heavy(ids_in(hints))
        self.refute(literals, hints)
        self.add(literals, inf)

    def core(self, words: Words) -> None:
        weight, hints = words.weight(), self.hints(words)
        self.refute([], hints)
        self.pay(ids_in(hints), weight)
        self.lower = plus(self.lower, weight)

    def imply(self, words: Words) -> None:
        self.new_id(words)
        weight, literals, hints = words.weight(), words.literals(), self.hints(words)
        self.refute(literals, hints)
        self.pay(ids_in(hints), weight)
        self.add(literals, weight)

    def fold(self, words: Words) -> None:
        a, b = self.soft(self.live_id(words)), self.soft(self.live_id(words))
        require(a != b, faults.SAME_CLAUSE, a)
        receiver = set(self.clauses[a])
        for x in self.open_literals(b):
            require(x in receiver, faults.NOT_SUBSET, x, b, a)
        self.give(a, self.weights[b])
        self.set_weight(b, 0)

    def unit(self, words: Words) -> None:
        ids = list(self.live_ids(words))
        self.require_heavy(ids)
        if self.walk(ids):
            self.lower = inf

    def false(self, words: Words) -> None:
        for id in self.soft_ids(words):
            left = self.open_literals(id)
            require(not left, faults.NOT_FALSE, id, *left[:1])
            self.lower = plus(self.lower, self.weights[id])
            self.set_weight(id, 0)

    def amo(self, words: Words) -> None:
        self.new_id(words)
        weight, ids = words.weight(), self.soft_ids(words)
        require(ids, faults.NO_CLAUSES)
        literals = []
        for id in ids:
            left = self.open_literals(id)
            require(len(left) == 1, faults.NOT_ONE_OPEN, id, len(left))
            literals += left
        self.require_exclusive(literals)
        self.pay(ids, weight)
        self.lower = plus(self.lower, (len(ids) - 1) * weight)
        self.add(literals, weight)

    def define(self, words: Words) -> None:
        self.new_id(words)
        require(self.new_variable(words) <= MAX_DEFINED_VARIABLE, faults.TOO_MANY_VARIABLES)
        self.add_definition(clause_of(words.literals()))

    def counter(self, words: Words) -> None:
        first, a, b = self.new_variable(words), self.side(words), self.side(words)
        self.counters[first] = a, b
        self.variables += a.size + b.size
        require(self.variables <= MAX_DEFINED_VARIABLE, faults.TOO_MANY_VARIABLES)

    def count(self, words: Words) -> None:
        self.new_id(words)
        first = self.counter_at(words).first
        a, b = self.counters[first]
        i, j = words.natural(faults.AN_INDEX, least=0), words.natural(faults.AN_INDEX, least=0)
        require(i <= a.size and j <= b.size and i + j >= 1, faults.BAD_COUNT, a.size, b.size)
        inputs = [side.first + k - 1 for side, k in ((a, i), (b, j)) if k]
        self.add([*(-x for x in inputs), first + i + j - 1], inf)

    def move(self, words: Words) -> None:
        self.new_id(words)
        weight, counter, ids = words.weight(), self.counter_at(words), self.soft_ids(words)
        require(len(ids) == counter.size, faults.LEAF_COUNT, counter.size, len(ids))
        for id, leaf in zip(ids, self.leaves(counter), strict=False):
            require(self.clauses[id] == (-leaf,), faults.NOT_LEAF, id, -leaf)
        self.pay(ids, weight)
        for output in range(counter.first, counter.first + counter.size):
            self.add([-output], weight)

    def assume(self, words: Words) -> None:
        self.open_scope(words.literals())

    def end(self, words: Words) -> None:
        require(self.scopes, faults.NO_SCOPE)
        require(self.lower >= self.upper, faults.NOT_REFUTED, self.lower, self.upper)
        assumptions = self.close_scope()
        self.new_id(words)
        self.add([-x for x in assumptions], inf)

    def delete(self, words: Words) -> None:
        for id in self.live_ids(words):
            require(not self.scopes or id >= self.scopes[-1].first_id, faults.OUTER_CLAUSE, id)
            self.remove(id)


RULES_BY_VERSION = {
    1: b"model msres split lemma core imply fold unit false amo define counter count move assume end delete",
    2: b"sum objective clique cutoff",
}
RULES = {rule: version for version, rules in RULES_BY_VERSION.items() for rule in rules.split()}
