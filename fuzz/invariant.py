"""The format's invariant, by brute force over a walk's assignments."""

from collections.abc import Iterable
from itertools import product
from math import inf

from fuzz.linear_walks import HOLDS
from fuzz.walks import Walk


class Assignment:
    """Its cost, and the values of defined variables, worked out from the format's text alone."""

    def __init__(self, bits: Iterable[bool], walk: Walk) -> None:
        self.values = [False, *bits]
        self.leaves: dict[str, list[bool]] = {}
        soft = [(weight, clause) for weight, clause in walk.clauses if weight != inf]
        self.cost = self.falsified(walk.clauses)
        if not all(
            HOLDS[relation](self.total(terms), degree) for terms, relation, degree in walk.constraints
        ):
            self.cost = inf
        if walk.minsat:
            self.cost = inf if self.cost == inf else sum(weight for weight, _ in soft) - self.cost
            self.values += [any(map(self.holds, clause)) for _, clause in soft if len(set(clause)) > 1]

    def holds(self, literal: int) -> bool:
        return self.values[abs(literal)] == (literal > 0)

    def total(self, terms: Iterable[tuple[int, int]]) -> int:
        return sum(a for a, x in terms if self.holds(x))

    def falsified(self, clauses: Iterable[tuple[float, Iterable[int]]]) -> float:
        return sum(weight for weight, clause in clauses if not any(map(self.holds, clause)))

    def follow(self, line: str) -> None:
        _, rule, *words = line.split()
        if rule == "define":
            self.values.append(any(self.holds(int(x)) for x in words[2:-1]))
        if rule == "counter":
            sides = [self.leaves[x[1:]] if x[0] == "#" else [self.holds(int(x))] for x in words[1:]]
            leaves = self.leaves[words[0]] = sides[0] + sides[1]
            self.values += [sum(leaves) > k for k in range(len(leaves))]

    def keeps_invariant(self, walk: Walk) -> bool:
        state = walk.state
        if walk.classic:
            pool = [(weight, clause) for clause, weight in walk.pool.pool.items()]
            return self.cost >= walk.pool.lower + self.falsified(pool)
        assumed = all(self.holds(x) for scope in state.scopes for x in scope.assumptions)
        if not assumed or self.cost >= state.upper:
            return True
        for coefficients, degree in state.inequalities.values():
            if self.total((a, x) for x, a in coefficients.items()) < degree:
                return False
        live = [(state.weights[id], clause) for id, clause in state.clauses.items()]
        return all(map(self.holds, state.true)) and self.cost >= state.lower + self.falsified(live)


def assignments_of(walk: Walk) -> list[Assignment]:
    return [Assignment(bits, walk) for bits in product([False, True], repeat=walk.formula.variables)]


def sound_steps(walk: Walk, proposals: int) -> list[str]:
    """Take the walk, and require the invariant after each step."""
    assignments, lines = assignments_of(walk), []
    for line in walk.steps(proposals):
        lines.append(line)
        for assignment in assignments:
            assignment.follow(line)
            assert assignment.keeps_invariant(walk), walk.instance + "".join(walk.lines)
    return lines


def optimum_of(walk: Walk) -> float:
    """In the file's own terms."""
    return walk.value(min(assignment.cost for assignment in assignments_of(walk)))
