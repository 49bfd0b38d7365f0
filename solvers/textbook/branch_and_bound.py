"""Backtracking that skips a subtree when nothing in it can be cheaper than the best model so far.

The bound is the weight already falsified, plus what opposite unit clauses must still lose: of (x) and
(¬x), one will be false. The textbook counts disjoint pairs. With weights, a pair takes the lighter
clause's weight from both, and what is left of the heavier may join another pair.
"""

from math import inf

from solvers.task import Task
from solvers.textbook.assignment import PartialAssignment
from solvers.textbook.search import Pair, Search, run_search


def run(task: Task) -> None:
    run_search(task, explore)


def explore(search: Search) -> None:
    assignment = search.assignment
    pairs = opposite_units(assignment)
    if assignment.cost + sum(pair.weight for pair in pairs) >= search.task.upper:
        search.log_pairs(pairs)
        return
    variable = assignment.next_variable()
    if variable is None:
        search.keep_if_best()
        return
    first = likelier_sign(assignment, variable)
    for literal in (first, -first):
        with search.branch(literal):
            explore(search)
    search.log_both_branches_done()


def likelier_sign(assignment: PartialAssignment, variable: int) -> int:
    """The literal that satisfies more clauses. Trying it first finds a good model early, to prune with."""
    positive, negative = assignment.unsatisfied_with(variable), assignment.unsatisfied_with(-variable)
    return variable if len(positive) > len(negative) else -variable


def opposite_units(assignment: PartialAssignment) -> list[Pair]:
    """Pairs of unit clauses in which no weight is used twice."""
    units = assignment.units()
    left = {clause: clause.weight for clauses in units.values() for clause in clauses}
    pairs = []
    for variable in (literal for literal in units if literal > 0):
        positives, negatives = units[variable], units.get(-variable, [])
        while positives and negatives:
            weight = min(left[positives[-1]], left[negatives[-1]])
            pairs.append(Pair(weight, positives[-1], negatives[-1]))
            if weight == inf:
                return pairs
            for clauses in (positives, negatives):
                left[clauses[-1]] -= weight
                if left[clauses[-1]] == 0:
                    clauses.pop()
    return pairs
