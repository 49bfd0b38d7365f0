"""A search that is stopped while it loads a large formula ends there, and leaves the collector running."""

import gc

import pytest

import msgen
from msbuilder import maxres
from msformats.formula import Formula
from solvers import heap, maxsatz
from solvers.budget import Budget
from solvers.task import Task
from solvers.textbook import backtracking, branch_and_bound, derandomised

FORMULA = Formula(msgen.ksat(3, 20_000, 170_000))


@pytest.mark.parametrize("engine", [maxsatz, maxres, backtracking, branch_and_bound, derandomised])
def test_loading_counts_against_the_budget(engine):
    task = Task(FORMULA, assumptions=(1,) if engine is maxsatz else ())
    with task.budget.limited(100_000):
        engine.run(task)
    assert 100_000 <= task.budget.work < FORMULA.literal_count
    assert gc.isenabled()
    assert task.budget.on_poll is None


@pytest.mark.parametrize(("seconds_to_free", "stopped"), [(1.0, True), (1e-9, False)])
def test_the_budget_ends_in_time_to_free_a_large_heap(monkeypatch, seconds_to_free, stopped):
    monkeypatch.setattr(heap, "FREEING_SECONDS_A_LITERAL", seconds_to_free)
    monkeypatch.setattr(heap, "FREEING_SHARE", 1e30)
    task = Task(FORMULA, budget=Budget(1000))
    with heap.large_heap(task):
        assert not gc.isenabled()
        assert task.budget.poll() == stopped
