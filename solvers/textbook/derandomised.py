"""Do at least as well as a coin does on average, with no coin: the method of conditional expectations.

If the unset variables were tossed, a clause that is not yet satisfied and has k open literals would be
satisfied with probability 1 − 2^−k. The expected weight is the mean of those for x = 0 and for x = 1,
so the better of the two loses nothing. After the last variable it is the weight that is satisfied.
"""

from fractions import Fraction

from solvers.heap import large_heap
from solvers.task import Task
from solvers.textbook.assignment import VISIT, OutOfBudget, PartialAssignment
from solvers.textbook.refusals import refuse_hard_clauses, refuse_minsat


def run(task: Task) -> None:
    refuse_minsat(task)
    refuse_hard_clauses(task)
    with large_heap(task):
        task.offer(choose_model(task))


def choose_model(task: Task) -> str:
    """If the budget ends, the variables that are left are false."""
    try:
        assignment = PartialAssignment(task.formula, task.budget)
    except OutOfBudget:
        return "0" * task.formula.variables
    for variable in assignment.variables:
        if task.budget.spend(VISIT * task.formula.literal_count // len(assignment.variables)):
            break
        positive_is_better = stake(assignment, variable) > stake(assignment, -variable)
        assignment.assign(variable if positive_is_better else -variable)
    return assignment.model()


def stake(assignment: PartialAssignment, literal: int) -> Fraction:
    """What this literal's clauses add to the expectation if it is true, and take from it if it is false.

    A clause's chance goes from 1 − 2^−k up to 1 or down to 1 − 2^−(k−1): by 2^−k either way. Fractions
    are exact, where a float would lose a light or a long clause beside a heavy one.
    """
    clauses = assignment.unsatisfied_with(literal)
    return sum((Fraction(int(clause.weight), 2**clause.open_literals) for clause in clauses), Fraction(0))
