import pytest

from msformats.formula import Formula
from solvers.improvement import Improvement, member
from solvers.task import Task
from tests.support import brute_force, random_clauses


def advance(task, work):
    search = Improvement(task)
    with task.budget.limited(work):
        search.advance()
    return search


@pytest.mark.parametrize("minsat", [False, True])
@pytest.mark.parametrize("method", member.METHODS)
def test_each_method_alone_mostly_finds_the_optimum_of_a_small_formula(monkeypatch, method, minsat):
    monkeypatch.setattr(member, "SHARES", {method: 1})
    monkeypatch.setattr(member, "FIRST_TURN_WORK", 3000)
    misses = 0
    for seed in range(150):
        clauses = random_clauses(seed)
        task = Task(Formula(clauses), minsat, seed=seed)
        search = advance(task, 20_000)
        optimum = brute_force(clauses, minsat)
        assert task.upper == optimum or not search.exhausted
        misses += task.upper != optimum
    assert misses <= 10


@pytest.mark.parametrize("minsat", [False, True])
def test_together_they_find_the_optimum_and_notice_it(monkeypatch, minsat):
    monkeypatch.setattr(member, "FIRST_TURN_WORK", 1000)
    for seed in range(300):
        clauses = random_clauses(seed)
        task = Task(Formula(clauses), minsat, seed=seed)
        search = advance(task, 10**7)
        assert task.upper == brute_force(clauses, minsat)
        assert search.exhausted or task.solved
