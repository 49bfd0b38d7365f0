"""What a stopped search proves, and what it leaves in the certificate."""

from functools import partial

import pytest

from msformats.formula import HARD
from solvers import minsatz
from solvers.minsatz import refutation, searcher
from tests.minsatz.instances import independent_set, random_3sat, random_graph, side_by_side
from tests.support import certify, run_logged

LONGER = {
    "graph": independent_set(*random_graph(1, 140, 0.2)),
    "weighted graph": independent_set(*random_graph(1, 120, 0.15, 50)),
    "3-SAT": random_3sat(1, 64, 290),
    "hard clauses": random_3sat(1, 50, 160, 50, heaviest=9),
    "components": side_by_side(random_3sat(1, 12, 50), random_3sat(2, 62, 290)),
}
ENDLESS = {
    "graph": independent_set(*random_graph(1, 200, 0.1)),
    "weighted graph": independent_set(*random_graph(1, 200, 0.08, 50)),
    "3-SAT": random_3sat(1, 110, 480),
    "components": side_by_side(random_3sat(1, 12, 50), random_3sat(2, 110, 480)),
}


@pytest.fixture(autouse=True)
def short_turns(monkeypatch):
    """So that searches of a fraction of a second take many."""
    monkeypatch.setattr(refutation, "TURN_WORK", 4000)
    monkeypatch.setattr(searcher, "TURN_WORK", 4000)
    monkeypatch.setattr(searcher, "MAX_FIRST_WALK", 50_000)


def certify_as(version, engine, clauses):
    return certify(engine, clauses, minsat=True, version=version)


def limited(task, work):
    with task.budget.limited(work):
        minsatz.run(task)


@pytest.mark.parametrize("name", ENDLESS)
def test_bound_rises_with_the_work(name):
    root = certify_as(1, partial(limited, work=1_000_000), ENDLESS[name])
    early, late = (certify_as(2, partial(limited, work=work), ENDLESS[name]) for work in (3e6, 15e6))
    assert root.lower < early.lower < late.lower < late.upper


def test_bounds_keep_nothing_of_the_unfinished_search():
    task, certificate = run_logged(partial(limited, work=1e6), ENDLESS["graph"], minsat=True)
    before, after = certificate.split(b"t cutoff %d\n" % task.lower)
    assert b"assume" in after
    assert b"assume" not in before


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("name", LONGER)
def test_bound_holds_after_branches_have_been_committed(name, version, monkeypatch):
    monkeypatch.setattr(refutation, "MOST_HELD_BYTES", -1)
    monkeypatch.setattr(refutation, "LADDER_SHARE", 1 / 4)
    monkeypatch.setattr(refutation, "PROBING_SHARE", 0)
    whole, _ = run_logged(minsatz.run, LONGER[name], minsat=True, version=version)
    task = certify_as(version, partial(limited, work=0.7 * whole.budget.work), LONGER[name])
    assert 0 < task.lower < task.upper


@pytest.mark.parametrize("name", ["graph", "3-SAT"])
def test_search_that_ends_pays_little_for_the_ladder(name):
    without_ladder = certify_as(1, minsatz.run, LONGER[name]).budget.work
    ample = certify_as(2, partial(limited, work=3 * without_ladder), LONGER[name])
    assert ample.solved
    assert certify_as(2, minsatz.run, LONGER[name]).budget.work < 1.04 * without_ladder
    assert ample.budget.work < 1.1 * without_ladder


def test_bound_without_any_model():
    pigeons = [[8 * pigeon + hole for hole in range(1, 9)] for pigeon in range(9)]
    exclusions = [[-a, -b] for hole in zip(*pigeons, strict=True) for a in hole for b in hole if a < b]
    clauses = [(HARD, clause) for clause in pigeons + exclusions] + [(1, [x]) for x in range(1, 73)]
    task = certify_as(2, partial(limited, work=3_000_000), clauses)
    assert task.model is None
    assert 0 < task.lower < task.upper


def test_loading_stops_with_the_budget():
    clauses = [(1, [1]), (1, [-1]), *[(1, [x, x + 1]) for x in range(2, 20_000)]]
    task = certify_as(2, partial(limited, work=0), clauses)
    assert (task.lower, task.remarks) == (1, [])
