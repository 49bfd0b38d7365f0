"""The two ways in which the loop ends early: the budget runs out, or something would grow without bound."""

from solvers.budget import Budget

# What Python spends, in the budget's units, on one node or clause and on each of its literals.
WORK_PER_CLAUSE = 300
WORK_PER_LITERAL = 15

MOST_PROOF_LITERALS = 4_000_000
# Each step counts as so many more. That also keeps each walk over a proof well under a second.
LITERALS_PER_STEP = 40


class OutOfBudget(Exception):
    """Raised only between two steps of the certificate."""


class Explosion(Exception):
    """Going on would take too much memory. The message tells the user what grew."""


def spend(budget: Budget, literals: int = 0, clauses: int = 1) -> None:
    if budget.spend(WORK_PER_CLAUSE * clauses + WORK_PER_LITERAL * literals):
        raise OutOfBudget


class Allowance:
    """The time and room for building one proof in memory. `proof` names it for the user."""

    def __init__(self, budget: Budget, proof: str = "a refutation") -> None:
        self.budget, self._proof = budget, proof
        self._literals_left = MOST_PROOF_LITERALS

    def take_step(self, literals: int = 0) -> None:
        spend(self.budget, literals)
        self._literals_left -= LITERALS_PER_STEP + literals
        if self._literals_left < 0:
            raise Explosion(f"{self._proof} would have over {MOST_PROOF_LITERALS:,} literals")
