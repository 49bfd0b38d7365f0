"""`auto` is right whichever engine it picks, and picks the one that suits the formula."""

import random
from itertools import combinations

import pytest

import msgen
from msbuilder.engines import select
from msformats.formula import HARD
from solvers import portfolio
from solvers.portfolio import loop
from tests.cores.test_engine import industrial, rc2
from tests.support import brute_force, certify, random_clauses, run_logged


def clique_formula(vertices, density):
    rng = random.Random(1)
    apart = [(HARD, [-x, -y]) for x, y in combinations(range(1, vertices + 1), 2) if rng.random() > density]
    return apart + [(1, [vertex]) for vertex in range(1, vertices + 1)]


@pytest.mark.parametrize("minsat", [False, True])
def test_equals_brute_force(minsat):
    for seed in range(500):
        clauses = random_clauses(seed)
        task = certify(select(), clauses, minsat)
        assert task.solved and task.upper == brute_force(clauses, minsat), seed


@pytest.mark.parametrize("minsat", [False, True])
def test_a_dropped_search_leaves_no_step_behind(monkeypatch, minsat):
    monkeypatch.setattr(loop, "FIRST_TRY_WORK", 300)
    branched = 0
    for seed in range(1000):
        clauses = random_clauses(seed, max_variables=9, max_clauses=40)
        task = certify(portfolio.run, clauses, minsat)
        assert task.solved and task.upper == brute_force(clauses, minsat), seed
        branched += "nodes" in task.statistics
    assert branched > 50


def test_a_small_formula_keeps_its_classic_certificate():
    task, certificate = run_logged(select(), list(msgen.ksat(2, 5, 20, seed=1)))
    assert task.solved and b"t msres <" in certificate and b"p mscert" not in certificate


@pytest.mark.parametrize(
    "clauses",
    [
        list(msgen.ksat(2, 50, 600, seed=1)),
        list(msgen.ksat(3, 35, 400, max_weight=9, seed=1)),
        list(msgen.maxcut(30, 200, seed=1)),
        clique_formula(120, 0.7),
    ],
    ids=["max2sat", "max3sat", "maxcut", "clique"],
)
def test_dense_random_formulas_go_to_branch_and_bound(clauses):
    task = certify(select(), clauses)
    assert task.solved and task.statistics["nodes"] > 0


def test_structured_formulas_stay_with_the_cores(monkeypatch):
    monkeypatch.setattr(loop, "FIRST_TRY_WORK", 100)
    clauses = industrial(3)
    task = certify(portfolio.run, clauses)
    assert task.upper == rc2(clauses) and "nodes" not in task.statistics
