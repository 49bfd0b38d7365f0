import pytest

import msgen
from msformats.formula import HARD, Formula
from solvers.local_search import LocalSearch, member
from solvers.task import Task
from tests.support import brute_force, random_clauses


def advance(task, work):
    search = LocalSearch(task)
    with task.budget.limited(work):
        search.advance()
    return search


@pytest.mark.parametrize("minsat", [False, True])
@pytest.mark.parametrize("strategy", member.STRATEGIES)
def test_each_strategy_nearly_always_finds_the_optimum_of_a_small_formula(monkeypatch, strategy, minsat):
    monkeypatch.setattr(member, "shares_for", lambda _: {strategy: 1})
    monkeypatch.setattr(member, "FIRST_ROUND_WORK", 5000)
    misses = 0
    for seed in range(200):
        clauses = random_clauses(seed)
        if strategy == "exchange":
            clauses = [(weight, literals if weight == HARD else literals[:1]) for weight, literals in clauses]
        task = Task(Formula(clauses), minsat, seed=seed)
        search = advance(task, 50_000)
        optimum = brute_force(clauses, minsat)
        assert task.upper == optimum or not search.exhausted
        misses += task.upper != optimum
    assert misses <= 2


def test_a_formula_without_hard_clauses_has_a_model_before_any_search():
    clauses = list(msgen.ksat(3, 2000, 12_000, max_weight=100))
    task = Task(Formula(clauses))
    advance(task, 1)
    assert task.upper < sum(weight for weight, _ in clauses) / 10  # a random assignment loses an eighth
