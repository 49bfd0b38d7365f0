import re
import subprocess
import sys
from collections import Counter
from math import inf

import pytest

import msgen
from msbuilder import maxres
from msbuilder.maxres import current, limits, trace
from msbuilder.maxres.refuter import Refuter
from msformats.formula import HARD, Formula
from msformats.wcnf import read_instance
from solvers.budget import Budget
from solvers.task import Task
from tests.support import brute_force, certify, random_clauses, run_logged

DENSE = list(msgen.ksat(3, 8, 70, max_weight=3, seed=1))


def partial_3sat(seed):
    clauses = msgen.ksat(3, 7, 50, max_weight=1 + seed % 4, seed=seed)
    return [(HARD if index < 8 * (seed % 5) else weight, c) for index, (weight, c) in enumerate(clauses)]


def test_the_optimum_is_that_of_brute_force():
    for seed in range(2500):
        clauses = random_clauses(seed)
        task = certify(maxres.run, clauses)
        assert task.solved
        assert task.upper == brute_force(clauses), seed


def test_dense_instances_that_need_the_oracle():
    seen = Counter()
    for seed in range(120):
        task = certify(maxres.run, partial_3sat(seed), reference=seed % 10 == 0)
        assert task.solved
        assert task.upper == brute_force(partial_3sat(seed)), seed
        seen += task.statistics
    assert seen["oracle-calls"]
    assert seen["unrestricted"]


def test_the_oracle_alone_suffices(monkeypatch):
    monkeypatch.setattr(Refuter, "_refutation_or_model", lambda self: self._oracle.ask(self._least_weight))
    for seed in range(500):
        clauses = random_clauses(seed)
        task = certify(maxres.run, clauses)
        assert task.solved
        assert task.upper == brute_force(clauses), seed


def test_hard_clauses_that_take_search_to_refute():
    clauses = [(HARD, literals) for _, literals in msgen.ksat(3, 90, 480, seed=3)]
    task = certify(maxres.run, [*clauses, (1, [1])])
    assert (task.lower, task.model) == (inf, None)
    assert task.statistics["oracle-calls"]


def test_the_certificate_is_classic_names_each_class_and_repeats():
    task, certificate = run_logged(maxres.run, DENSE)
    assert certificate == run_logged(maxres.run, DENSE)[1]
    text = certificate.decode()
    assert text.startswith("c refutation 1: ")
    assert set(re.findall(r"^t (\w+) <", text, re.M)) == {"msres", "split"}
    named = Counter(name.replace(" ", "-") for name in re.findall(r"^c refutation \d+: (.*)", text, re.M))
    assert named.total() == task.statistics["refutations"]
    assert named <= task.statistics


def test_a_run_stopped_anywhere_has_valid_bounds():
    whole, optimum = certify(maxres.run, DENSE), brute_force(DENSE)
    bounds = set()
    for work in range(1, whole.budget.work, whole.budget.work // 60):
        budget = Budget()
        with budget.limited(work):
            task = certify(maxres.run, DENSE, budget=budget)
        assert task.lower <= optimum <= task.upper
        assert budget.work < work + 700_000
        assert not task.remarks
        bounds.add(task.lower)
    assert len(bounds) > 2


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (limits, "MOST_PROOF_LITERALS", "would have over"),
        (current, "MOST_ADDED_LITERALS", "compensation clauses"),
        (trace, "MOST_BYTES", "the oracle's proof"),
    ],
)
def test_an_explosion_ends_in_valid_bounds_and_a_remark(monkeypatch, module, limit, cause):
    monkeypatch.setattr(module, limit, 100)
    task = certify(maxres.run, DENSE)
    assert not task.solved
    assert task.lower <= brute_force(DENSE) <= task.upper < inf
    (remark,) = task.remarks
    assert cause in remark


def test_memory_follows_the_clauses_not_the_variable_numbers():
    far = 3_000_000
    clauses = [(1, [x * far, y * (far - 1), z]) for x in (1, -1) for y in (1, -1) for z in (1, -1)]
    task = Task(Formula(clauses))
    maxres.run(task)
    assert (task.lower, task.upper) == (1, 1)
    assert task.budget.work < 1_000_000


def test_minsat_is_refused():
    with pytest.raises(ValueError, match="MaxSAT only"):
        maxres.run(Task(Formula([(1, [1])]), minsat=True))


def test_unit_propagation_does_not_import_the_oracle():
    script = """
import sys
from msbuilder import maxres
from msformats.formula import Formula
from solvers.task import Task
for clauses in [], [(1, [1]), (1, [-1, 2]), (1, [-2])]:
    task = Task(Formula(clauses))
    maxres.run(task)
    assert task.solved and "pysolvers" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("name", "optimum"), [("spot5/54.wcsp.log", 37), ("planning/logistics01bc.wcsp.dir", 8035)]
)
def test_evaluation_files(shared, name, optimum):
    task = certify(maxres.run, list(read_instance(shared / "instances/evaluation" / f"{name}.wcnf.xz")))
    assert task.lower == task.upper == optimum
