"""MinSatz against brute force and networkx, with every certificate checked."""

import io
import random
from functools import partial

import networkx
import pytest

from msformats.formula import HARD
from solvers import minsatz
from solvers.minsatz import engine, searcher
from tests.minsatz.instances import independent_set, random_3sat, random_graph, side_by_side
from tests.support import brute_force, certify, random_clauses, run_logged


@pytest.fixture(params=["with local search", "search alone"])
def either_start(request, monkeypatch):
    """Local search solves small instances by itself, which would hide a search that misses solutions."""
    if request.param == "search alone":
        monkeypatch.setattr(searcher, "MAX_FIRST_WALK", 0)
        monkeypatch.setattr(engine, "search_locally", lambda task: None)


def heaviest_independent_set(weights, edges):
    graph = networkx.complete_graph(range(1, len(weights) + 1))
    graph.remove_edges_from(edges)
    networkx.set_node_attributes(graph, dict(enumerate(weights, 1)), "weight")
    return networkx.max_weight_clique(graph)[1]


def assert_optimum(clauses, optimum, minsat=True, **options):
    task = certify(partial(minsatz.run, **options), clauses, minsat, version=1 + len(clauses) % 2)
    assert task.solved
    assert task.upper == optimum


def test_small_minsat_formulas(either_start):
    for seed in range(1000):
        clauses = random_clauses(seed)
        assert_optimum(clauses, brute_force(clauses, minsat=True), reasoning=seed % 5 > 0)


def test_maxsat_with_soft_units(either_start):
    for seed in range(300):
        clauses = [(w, clause if w == HARD else clause[:1]) for w, clause in random_clauses(seed, 9, 30)]
        assert_optimum(clauses, brute_force(clauses), minsat=False)


def test_long_hard_clauses(either_start):
    for seed in range(120):
        clauses = random_3sat(seed, 10, 25, seed % 45, heaviest=1 + seed % 3 * 9, soft_length=1 + seed % 4)
        assert_optimum(clauses, brute_force(clauses, minsat=True))


def test_graphs_against_networkx(either_start):
    for seed in range(120):
        weights, edges = random_graph(seed, 12 + seed % 25, 0.1 + seed % 7 / 10, [1, 4, 200][seed % 3])
        minsat = seed % 2 == 0
        optimum = sum(weights) - heaviest_independent_set(weights, edges)
        assert_optimum(independent_set(weights, edges, minsat), optimum, minsat, reasoning=seed % 5 > 0)


@pytest.mark.parametrize("heaviest", [1, 200])
def test_graph_of_several_words(heaviest, either_start):
    weights, edges = random_graph(1, 150, 0.5, heaviest)
    assert_optimum(independent_set(weights, edges), sum(weights) - heaviest_independent_set(weights, edges))


def test_chains_of_moves_keep_optima(either_start):
    """Sparse conflict graphs have many small cliques, and the longest chains."""
    for seed in range(12):
        weights, edges = random_graph(seed, 45, 0.15 + seed / 100)
        assert_optimum(independent_set(weights, edges), 45 - heaviest_independent_set(weights, edges))


def test_packing_agrees_with_the_weighted_partition(either_start):
    """Doubling every weight doubles the optimum, and takes the search off the packing."""
    for seed in range(12):
        clauses = random_3sat(seed, 20 + seed, 70 + 5 * seed, soft_length=2 + seed % 2)
        doubled = certify(minsatz.run, [(2, clause) for _, clause in clauses], minsat=True)
        assert_optimum(clauses, doubled.upper / 2)


def test_components_add_up(either_start):
    for seed in range(60):
        parts = [
            independent_set(*random_graph(seed, 10, 0.4, 1 + seed % 2 * 20)),
            random_3sat(seed, 8, 25, seed % 40, heaviest=1 + seed % 3),
            random_3sat(seed + 100, 8, 30, soft_length=2),
            random_clauses(seed, 5, 8),
        ]
        assert_optimum(side_by_side(*parts), sum(brute_force(part, minsat=True) for part in parts))


def test_proofs_of_components_do_not_multiply():
    part = independent_set(*random_graph(3, 50, 0.3))
    one, _ = run_logged(minsatz.run, part, minsat=True)
    six = certify(minsatz.run, side_by_side(*[part] * 6), minsat=True)
    assert six.upper == 6 * one.upper
    assert 1 < one.statistics["nodes"] < six.statistics["nodes"] < 60 * one.statistics["nodes"]


def test_heavy_soft_clauses_act_as_hard():
    for seed in range(20):
        weights, edges = random_graph(seed, 25, 0.3, 5)
        clauses = [(min(w, sum(weights)), c) for w, c in independent_set(weights, edges, minsat=False)]
        task = certify(minsatz.run, clauses)
        assert task.lower >= task.upper == sum(weights) - heaviest_independent_set(weights, edges)
        assert not task.remarks


def test_other_maxsat_formulas_go_to_maxsatz():
    clauses = random_3sat(1, 8, 90) + random_3sat(2, 8, 5, soft_length=1)
    task = certify(minsatz.run, clauses)
    assert task.lower >= task.upper == brute_force(clauses)
    assert "maxsatz ran instead" in task.remarks[0]


def test_assumptions_split_the_search():
    def by_cases(task, variables):
        for case in range(4):
            task.assumptions = tuple(x if case >> bit & 1 else -x for bit, x in enumerate(variables))
            lower, first = task.lower, task.proof.next_id
            task.proof.step("assume", *task.assumptions, 0)
            minsatz.run(task)
            assert task.solved
            task.proof.next_id, task.lower = first, lower
            task.proof.adding("end", 1)
        unit = task.proof.adding("lemma", 1, variables[0], 0, first - 3, first - 1, 0)
        task.proof.step("unit", unit, first - 2, first, 0)
        task.raise_lower(float("inf"))

    for seed in range(120):
        graph = independent_set(*random_graph(seed, 10, 0.3, 9))
        clauses = graph if seed % 2 else random_3sat(seed, 9, 40, seed % 30)
        variables = random.Random(seed).sample(range(1, 9), 2)
        task = certify(partial(by_cases, variables=variables), clauses, minsat=True)
        assert task.upper == brute_force(clauses, minsat=True)


def test_a_part_can_be_moved():
    """Spliced in after other clauses, it is still valid."""

    def moved(task):
        text, certificate = io.BytesIO(), task.proof
        task.proof = certificate.part(text, relocatable=True)
        minsatz.run(task)
        task.proof.flush()
        task.proof = certificate
        for _ in range(3):
            certificate.adding("lemma", 1, "-1 1 0 0")
        certificate.splice(text.getvalue())

    for seed in range(20):
        parts = [
            independent_set(*random_graph(seed, 14, 0.3, 1 + seed % 2 * 20)),
            random_3sat(seed, 12, 50, seed % 3 * 15),
            random_clauses(seed, 5, 8),
        ]
        assert certify(moved, side_by_side(*parts), minsat=True).solved
