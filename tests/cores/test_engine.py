"""The core-guided engine against brute force and against RC2, with every certificate checked."""

import io
import random
from itertools import combinations
from math import inf

import pytest
from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from msformats.formula import HARD, Formula
from msformats.proof import ProofWriter
from solvers import cores
from solvers.cores import clique_packing, core_packing, opening, search
from solvers.cores.draft import Draft
from solvers.task import Task
from tests.support import brute_force, certify, random_clauses, run_logged


def rc2(clauses):
    formula = WCNF()
    for weight, literals in clauses:
        formula.append(list(literals), weight=None if weight == HARD else weight)
    with RC2Stratified(formula, exhaust=True, minz=True) as solver:
        return inf if solver.compute() is None else solver.cost


def signed(rng, variables, length):
    return [rng.choice([-1, 1]) * variable for variable in rng.sample(range(1, variables + 1), length)]


def industrial(seed):
    """Hard clauses near the threshold, gates that elimination can remove, and a few soft clauses."""
    rng = random.Random(seed)
    inputs = rng.randint(30, 70)
    clauses = [(HARD, signed(rng, inputs, 3)) for _ in range(int(inputs * rng.uniform(2, 4)))]
    for gate in range(inputs + 1, 2 * inputs):
        left, right = signed(rng, gate - 1, 2)
        clauses += [(HARD, [-gate, left]), (HARD, [-gate, right]), (HARD, [gate, -left, -right])]
    heaviest = rng.choice([1, 5, 100])
    soft = [(rng.randint(1, heaviest), signed(rng, 2 * inputs - 1, rng.randint(1, 2))) for _ in range(40)]
    return clauses + soft


def set_cover(seed, elements=40, sets=60):
    rng = random.Random(seed)
    rows = [(HARD, rng.sample(range(1, sets + 1), rng.randint(3, 8))) for _ in range(elements)]
    return rows + [(rng.randint(1, 50), [-column]) for column in range(1, sets + 1)]


def auction(seed, goods=20, bids=40):
    rng = random.Random(seed)
    bundles = {bid: set(rng.sample(range(goods), rng.randint(2, 3))) for bid in range(1, bids + 1)}
    clashes = [(HARD, [-x, -y]) for x, y in combinations(bundles, 2) if bundles[x] & bundles[y]]
    return clashes + [(rng.randint(1, 1000), [bid]) for bid in bundles]


def pigeons(holes):
    """One pigeon too many, each of which would like a hole."""
    rows = [range(pigeon * holes + 1, (pigeon + 1) * holes + 1) for pigeon in range(holes + 1)]
    apart = [(HARD, [-x, -y]) for hole in zip(*rows, strict=True) for x, y in combinations(hole, 2)]
    return apart + [(1, list(row)) for row in rows]


@pytest.fixture
def eager(monkeypatch):
    """Brings the techniques that wait for a long search into play on small instances."""
    monkeypatch.setattr(search, "CONFLICTS_BEFORE_ELIMINATION", 0)
    monkeypatch.setattr(search, "CONFLICTS_A_CALL", 5)
    monkeypatch.setattr(opening, "PLAIN_WORK", 1500)
    monkeypatch.setattr(core_packing, "LEAST_CORES", 1)
    monkeypatch.setattr(clique_packing, "LEAST_MEAN_DEGREE", 1)


@pytest.mark.parametrize("minsat", [False, True])
def test_equals_brute_force(minsat):
    for seed in range(2000):
        clauses = random_clauses(seed)
        task = certify(cores.run, clauses, minsat, seed=seed % 3)
        assert task.solved and task.upper == brute_force(clauses, minsat), seed


@pytest.mark.parametrize("minsat", [False, True])
def test_equals_brute_force_with_every_technique(eager, minsat):
    for seed in range(2000, 2700):
        clauses = random_clauses(seed, max_variables=9, max_clauses=40)
        task = certify(cores.run, clauses, minsat)
        assert task.solved and task.upper == brute_force(clauses, minsat), seed


@pytest.mark.parametrize("family", [industrial, set_cover, auction])
def test_equals_rc2(eager, family):
    for seed in range(60):
        clauses = family(seed)
        task = certify(cores.run, clauses)
        assert task.solved and task.upper == rc2(clauses), seed


def test_a_long_refutation_is_trimmed_and_its_lemmas_deleted():
    task, certificate = run_logged(cores.run, [*pigeons(7), (2, [57]), (1, [-57])])
    assert task.upper == 2 and b"t lemma" in certificate
    assert certify(cores.run, pigeons(7)).upper == 1


@pytest.mark.parametrize(
    ("kind", "clauses"),
    [
        (core_packing.CorePacking, set_cover(1, elements=150, sets=400)),
        (clique_packing.CliquePacking, auction(1, goods=60, bids=200)),
    ],
    ids=["cores", "cliques"],
)
def test_the_linear_program_beats_the_greedy_shares(kind, clauses):
    bounds = []

    def engine(task):
        plain = search.CoreSearch(task)
        with task.budget.limited(300_000):
            plain.advance()
        rival = opening.packed_rival(task, kind, plain.lower)
        bounds.extend([plain.lower, rival.lower])
        rival.finish()

    optimum = certify(engine, clauses).upper
    assert bounds[0] < bounds[1] <= optimum <= 1.1 * bounds[1]


@pytest.mark.parametrize("family", [industrial, set_cover, auction])
def test_a_search_cut_off_anywhere_proves_its_bounds(eager, family):
    unfinished = 0
    for seed in range(80):
        clauses = family(seed)

        def engine(task, work=500 * seed):
            with task.budget.limited(work):
                cores.run(task)

        task = certify(engine, clauses)
        assert task.lower <= rc2(clauses) <= task.upper or task.solved
        unfinished += not task.solved
    assert unfinished > 10


def test_runs_without_a_proof():
    clauses = industrial(3)
    task = Task(Formula(clauses))
    cores.run(task)
    assert task.solved and task.upper == rc2(clauses)


def test_writes_the_same_bytes_every_run(eager):
    assert run_logged(cores.run, set_cover(5))[1] == run_logged(cores.run, set_cover(5))[1]


def test_a_model_never_lands_inside_a_step():
    sink, formula = io.BytesIO(), Formula([(1, [1])])
    task = Task(formula, proof=ProofWriter(sink, formula, header=False))
    draft = Draft(task)
    draft.write(b"t unit 1 0\nt un")
    draft.commit()
    draft.write(b"it 2 0\nt fal")
    task.offer("1")
    draft.write(b"se 3 0\n")
    draft.close()
    task.proof.flush()
    assert sink.getvalue() == b"t unit 1 0\nt unit 2 0\nt model 1\nt false 3 0\n"
