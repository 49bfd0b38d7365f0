"""The bound's published values, interrupted searches, and the estimate."""

from functools import partial

import pytest

from msformats.formula import Formula
from solvers import minsatz
from solvers.budget import Budget
from solvers.minsatz import draft, searcher
from solvers.minsatz.clauses import Clauses
from solvers.minsatz.component import MAX_VERTICES, split
from solvers.minsatz.propagator import Propagator
from solvers.minsatz.search import bound_at_root
from solvers.task import Task
from tests.minsatz.instances import HARDER, independent_set, random_graph
from tests.support import certify, run_logged

FIVE_CYCLE = [(1, 2), (2, 3), (3, 4), (4, 5), (1, 5)]


def gain_bound(weights, edges, reasoning):
    (component,) = split(Propagator(Clauses(Formula(independent_set(weights, edges)), True, Budget(), None)))
    component.build_graph()
    return sum(weights) - bound_at_root(component, reasoning)


def test_five_cycle():
    assert gain_bound([1] * 5, FIVE_CYCLE, reasoning=False) == 3
    assert gain_bound([1] * 5, FIVE_CYCLE, reasoning=True) == 2


def test_weighted_five_cycle():
    """The paper's rounds give 14, and its better partition 12. Ours reuses a vertex's residue at once."""
    weights = [2, 3, 4, 5, 6]
    assert gain_bound(weights, FIVE_CYCLE, reasoning=False) == 12
    assert gain_bound(weights, FIVE_CYCLE, reasoning=True) == 10
    assert certify(minsatz.run, independent_set(weights, FIVE_CYCLE), minsat=True).upper == 20 - 10


@pytest.mark.parametrize("name", ["graph", "weighted graph", "3-SAT"])
def test_reasoning_saves_nodes(name):
    on, off = (certify(partial(minsatz.run, reasoning=flag), HARDER[name], True) for flag in (True, False))
    assert on.upper == off.upper
    assert on.statistics["nodes"] < off.statistics["nodes"]


@pytest.mark.parametrize("name", HARDER)
def test_interrupted_search_leaves_a_root_bound(name):
    whole, _ = run_logged(minsatz.run, HARDER[name], minsat=True)

    def within(task, work):
        with task.budget.limited(work):
            minsatz.run(task)

    for share in (0, 0.1, 0.3, 0.5, 0.7, 0.9):
        task = certify(partial(within, work=share * whole.budget.work), HARDER[name], minsat=True)
        assert task.lower <= whole.upper <= task.upper
        assert share < 0.3 or task.lower >= 0.7 * whole.upper


def test_upper_bound_may_drop_from_outside(monkeypatch):
    monkeypatch.setattr(searcher, "MAX_FIRST_WALK", 0)
    clauses = independent_set(*random_graph(2, 130, 0.2))
    whole, _ = run_logged(minsatz.run, clauses, minsat=True)

    def helped(task):
        task.budget.on_poll = lambda: task.budget.work > 100_000 and task.offer(whole.model)
        minsatz.run(task)

    task = certify(helped, clauses, minsat=True)
    assert task.lower >= task.upper == whole.upper


def test_held_steps_overflow_to_a_file(monkeypatch):
    _, in_memory = run_logged(minsatz.run, HARDER["3-SAT"], minsat=True)
    monkeypatch.setattr(draft, "MEMORY_BYTES", 1)
    assert run_logged(minsatz.run, HARDER["3-SAT"], minsat=True)[1] == in_memory


@pytest.mark.parametrize("name", ["graph", "3-SAT"])
def test_estimate_is_near_the_work_and_logs_nothing(name):
    whole, _ = run_logged(minsatz.run, HARDER[name], minsat=True)
    estimates = []
    task, certificate = run_logged(lambda t: estimates.append(minsatz.estimate(t, 200)), HARDER[name], True)
    assert whole.budget.work / 5 < estimates[0] < whole.budget.work * 5
    assert certificate.splitlines()[1:] == [b"s UNKNOWN"]
    assert minsatz.estimate(Task(task.formula, minsat=True), 200) == estimates[0]


def test_component_over_the_limit_gets_a_remark():
    path = [(vertex, vertex + 1) for vertex in range(1, MAX_VERTICES + 1)]
    task = certify(minsatz.run, independent_set([1] * (MAX_VERTICES + 1), path), minsat=True)
    assert not task.solved
    assert "use another engine" in task.remarks[0]
