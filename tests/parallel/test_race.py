from functools import partial

import pytest

from msbuilder import maxres
from solvers import cores, maxsatz
from solvers.budget import Budget
from solvers.parallel.race import run_race
from tests.parallel.engines import die, enumerate_all, until_stopped
from tests.parallel.processes import children
from tests.support import brute_force, certify, random_clauses

CONFLICTS = [(3, [1]), (3, [-1]), (5, [2]), (5, [-2])]


def race(*engines):
    return partial(run_race, engines, jobs=max(2, len(engines)))


@pytest.mark.parametrize("engines", [[cores.run, maxsatz.run], [maxres.run], [until_stopped, enumerate_all]])
@pytest.mark.parametrize("seed", range(8))
def test_the_winners_certificate_proves_the_optimum(engines, seed):
    before = children()
    clauses = random_clauses(seed, max_variables=5)
    task = certify(race(*engines), clauses)
    assert (task.solved, task.upper) == (True, brute_force(clauses))
    assert children() == before


def test_one_gives_the_model_and_another_the_bound():
    def bound(task):
        task.proof.step("core", 3, 1, 2, 0)
        task.proof.step("core", 5, 3, 4, 0)
        task.raise_lower(8)

    def model(task):
        task.offer("10")
        until_stopped(task)

    assert certify(race(bound, model), CONFLICTS).result().status == "optimum"


def test_at_the_deadline_the_highest_bound_is_kept():
    def bound_by_seed(task):
        weight, ids = [(3, (1, 2)), (5, (3, 4))][task.seed]
        task.proof.step("core", weight, *ids, 0)
        task.raise_lower(weight)
        until_stopped(task)

    assert certify(race(bound_by_seed), CONFLICTS, budget=Budget(0.2)).lower == 5


def test_a_killed_entrant_ends_the_race():
    before = children()
    with pytest.raises(ChildProcessError, match="a worker process was killed by SIGKILL"):
        certify(race(until_stopped, die), CONFLICTS)
    assert children() == before
