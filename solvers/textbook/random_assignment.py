"""Toss a coin for each variable.

A clause of k literals is falsified by one assignment in 2^k, so on average a fair coin satisfies at
least half the weight of the clauses that are not empty. The coin here is the textbook's sequence.
"""

from itertools import islice

from msformats import lehmer
from solvers.task import Task
from solvers.textbook.refusals import refuse_hard_clauses, refuse_minsat


def assignment(start: int, variables: int) -> str:
    """The textbook's μ(start, variables)."""
    return "".join(str(term % 2) for term in islice(lehmer.terms(start), variables))


def run(task: Task) -> None:
    """Offer one assignment. The seeds 0, 1, 2, … give those of the textbook's simulation."""
    refuse_minsat(task)
    refuse_hard_clauses(task)
    variables = task.formula.variables
    task.offer(assignment(task.seed * variables, variables))
