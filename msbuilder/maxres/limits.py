"""The two ways in which the loop ends early: the budget runs out, or something would grow without bound."""

from solvers.budget import Budget

# What Python spends, in the budget's units, on one node or clause and on each of its literals.
WORK_PER_CLAUSE = 200
WORK_PER_LITERAL = 10


class OutOfBudget(Exception):
    """Raised only between two steps of the certificate."""


class Explosion(Exception):
    """Going on would take too much memory. The message tells the user what grew."""


def spend(budget: Budget, literals: int = 0, clauses: int = 1) -> None:
    if budget.spend(WORK_PER_CLAUSE * clauses + WORK_PER_LITERAL * literals):
        raise OutOfBudget
