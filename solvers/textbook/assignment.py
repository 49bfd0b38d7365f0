"""A formula under an assignment that grows in the order of the variables, and shrinks from its end."""

from collections import defaultdict
from dataclasses import dataclass
from math import inf

from msformats.formula import HARD, Formula
from solvers.budget import Budget

# What a visit to a clause costs in Python, in the units of `Budget`.
VISIT = 20


class OutOfBudget(Exception):
    """Unwinds a solver. The scopes of its certificate stay open, and the checker drops them."""


@dataclass(eq=False, slots=True)
class Clause:
    id: int
    """Its number in a certificate."""
    weight: int | float
    """Infinite if it is hard."""
    literals: tuple[int, ...]
    open_literals: int
    true_literals: int = 0


class PartialAssignment:
    def __init__(self, formula: Formula, budget: Budget | None = None) -> None:
        self.clauses: list[Clause] = []
        self._clauses_with: defaultdict[int, list[Clause]] = defaultdict(list)
        for index, (weight, literals) in enumerate(formula):
            if budget is not None and budget.spend(VISIT * (1 + len(literals))):
                raise OutOfBudget
            # The clauses left out cost the same under every assignment.
            if weight > 0 and literals and not formula.is_tautology(index):
                clause = Clause(index + 1, inf if weight == HARD else weight, literals, len(literals))
                self.clauses.append(clause)
                for literal in literals:
                    self._clauses_with[literal].append(clause)
        self.variables = sorted({abs(literal) for literal in self._clauses_with})
        self._model_length = formula.variables
        self._trail: list[int] = []
        self._costs = [formula.cost_of_empty_clauses()]

    @property
    def cost(self) -> int | float:
        """The weight of the falsified clauses, which is infinite if one of them is hard."""
        return self._costs[-1]

    def next_variable(self) -> int | None:
        """The lowest variable that is not set."""
        depth = len(self._trail)
        return self.variables[depth] if depth < len(self.variables) else None

    def unsatisfied_with(self, literal: int) -> list[Clause]:
        return [clause for clause in self._clauses_with[literal] if clause.true_literals == 0]

    def units(self) -> dict[int, list[Clause]]:
        """The unit clauses, by their one open literal. Variables are set in order, so it is their last."""
        units = defaultdict(list)
        for clause in self.clauses:
            if clause.open_literals == 1 and clause.true_literals == 0:
                units[clause.literals[-1]].append(clause)
        return dict(units)

    def assign(self, literal: int) -> list[Clause]:
        """Make a literal of the next variable true, and return the clauses that this falsifies."""
        self._count(literal, +1)
        falsified = [clause for clause in self.unsatisfied_with(-literal) if clause.open_literals == 0]
        self._trail.append(literal)
        self._costs.append(self.cost + sum(clause.weight for clause in falsified))
        return falsified

    def undo(self) -> None:
        """Take back the last `assign`."""
        self._count(self._trail.pop(), -1)
        self._costs.pop()

    def model(self) -> str:
        """The assignment as a string of bits, with 0 for a variable that is not set."""
        bits = bytearray(b"0") * self._model_length
        for literal in self._trail:
            if literal > 0:
                bits[literal - 1] = ord("1")
        return bits.decode()

    def _count(self, literal: int, change: int) -> None:
        for clause in self._clauses_with[literal]:
            clause.true_literals += change
            clause.open_literals -= change
        for clause in self._clauses_with[-literal]:
            clause.open_literals -= change
