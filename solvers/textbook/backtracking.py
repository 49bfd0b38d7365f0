"""Try every assignment, and keep the cheapest.

There is no bound, so n variables make a tree of 2^n leaves. Only a falsified hard clause cuts it short.
"""

from math import inf

from solvers.task import Task
from solvers.textbook.search import Search, run_search


def run(task: Task) -> None:
    run_search(task, explore)


def explore(search: Search) -> None:
    if search.assignment.cost == inf:
        return
    variable = search.assignment.next_variable()
    if variable is None:
        search.keep_if_best()
        return
    for literal in (-variable, variable):
        with search.branch(literal):
            explore(search)
    search.log_both_branches_done()
