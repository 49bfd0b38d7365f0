import pytest

import msgen
from msformats.formula import Formula
from solvers import maxsatz
from solvers.budget import Budget
from solvers.local_search import improve
from solvers.task import Task
from tests.support import brute_force, random_clauses


@pytest.mark.parametrize("minsat", [False, True])
def test_it_nearly_always_finds_the_optimum_of_a_small_formula(minsat):
    misses = 0
    for seed in range(500):
        clauses = random_clauses(seed)
        task = Task(Formula(clauses), minsat, seed=seed)
        improve(task, 2000)
        misses += task.upper != brute_force(clauses, minsat)
    assert misses <= 5


def test_it_finds_the_optimum_that_the_search_proves_and_repeats_itself():
    formula = Formula(msgen.ksat(2, 60, 600, max_weight=10))
    first, second, exact = Task(formula), Task(formula), Task(formula)
    improve(first, 10_000)
    improve(second, 10_000)
    maxsatz.run(exact)
    assert (first.upper, first.model) == (exact.upper, second.model)


def test_it_starts_from_the_best_model():
    task = Task(Formula([(1, [x]) for x in range(1, 11)]))
    task.offer("0" * 10)
    improve(task, 3)
    assert task.upper == 7


def test_it_stops_with_the_budget():
    task = Task(Formula(msgen.ksat(3, 50, 500)), budget=Budget())
    with task.budget.limited(10_000):
        improve(task, 10**12)
    assert task.model is not None
    assert task.budget.work < 20_000
