from math import inf

import pytest

import msgen
from msformats.formula import HARD, Formula
from msformats.result import Status
from solvers.budget import Budget
from solvers.task import Task
from solvers.textbook import backtracking, branch_and_bound
from solvers.textbook.assignment import PartialAssignment
from tests.support import brute_force, certify, random_clauses, run_logged

exact_solvers = pytest.mark.parametrize(
    "engine", [backtracking.run, branch_and_bound.run], ids=["backtracking", "textbook"]
)


@exact_solvers
@pytest.mark.parametrize("reference", [False, True])
def test_the_certified_answer_is_that_of_brute_force(engine, reference):
    for seed in range(300):
        clauses = random_clauses(seed + 1000 * reference)
        task = certify(engine, clauses, reference=reference)
        assert task.solved
        assert task.upper == brute_force(clauses), seed


@pytest.mark.parametrize(
    ("n", "m", "k", "satisfied"), [(10, 20, 3, 17), (15, 100, 5, 85), (20, 200, 7, 188), (25, 400, 8, 381)]
)
def test_the_published_optima_are_certified(n, m, k, satisfied):
    result = certify(branch_and_bound.run, list(msgen.textbook(0, n, m, k))).result()
    assert (result.status, m - result.upper) == (Status.OPTIMUM, satisfied)


def test_backtracking_visits_the_whole_tree_and_the_bound_cuts_most_of_it():
    clauses = list(msgen.textbook(0, 10, 60, 5))
    whole, cut = (certify(module.run, clauses) for module in (backtracking, branch_and_bound))
    assert whole.statistics["nodes"] == 2**11 - 1
    assert cut.statistics["nodes"] < 2**11 / 5
    assert whole.upper == cut.upper


@exact_solvers
def test_a_search_that_is_stopped_anywhere_leaves_valid_bounds(engine):
    clauses = list(msgen.ksat(2, 7, 40, max_weight=5, seed=3))
    optimum, statuses = brute_force(clauses), set()
    for work in (0, *(2**power for power in range(9, 22))):
        budget = Budget()
        with budget.limited(work):
            result = certify(engine, clauses, budget=budget).result()
        assert result.lower <= optimum <= result.upper
        statuses.add((result.status, result.model is None))
    assert statuses == {(Status.BOUNDS, True), (Status.BOUNDS, False), (Status.OPTIMUM, False)}


@exact_solvers
def test_a_tree_may_be_deeper_than_the_usual_recursion_limit(engine):
    clauses = [(HARD, [variable]) for variable in range(1, 1201)] + [(4, [-1200])]
    assert certify(engine, clauses).result().lower == 4


@exact_solvers
def test_variables_in_no_clause_are_not_branched_on(engine):
    task = certify(engine, [(2, [5000]), (1, [-5000])])
    assert (task.upper, task.statistics["nodes"]) == (1, 3)


@exact_solvers
def test_the_search_is_the_same_with_and_without_a_certificate(engine):
    clauses = list(msgen.ksat(3, 8, 60, max_weight=9))
    logged, certificate = run_logged(engine, clauses)
    engine(silent := Task(Formula(clauses)))
    assert (silent.result(), silent.statistics) == (logged.result(), logged.statistics)
    assert run_logged(engine, clauses)[1] == certificate


@pytest.mark.parametrize(
    ("clauses", "bound"),
    [
        ([(1, [1]), (1, [1]), (1, [-1]), (1, [2]), (1, [-2, 3])], 1),
        ([(5, [1]), (2, [-1]), (2, [-1]), (2, [-1]), (1, [2]), (3, [-2])], 6),
        ([(HARD, [1]), (2, [-1]), (7, [-1])], 9),
        ([(HARD, [1]), (HARD, [-1])], inf),
    ],
)
def test_opposite_units_use_all_the_weight_that_they_can(clauses, bound):
    pairs = branch_and_bound.opposite_units(PartialAssignment(Formula(clauses)))
    assert sum(pair.weight for pair in pairs) == bound


@pytest.mark.parametrize(("positives", "negatives", "first"), [(2, 1, 1), (1, 1, -1), (1, 2, -1)])
def test_true_goes_first_only_if_it_is_in_strictly_more_clauses(positives, negatives, first):
    formula = Formula([(1, [1, 2])] * positives + [(1, [-1, 2])] * negatives)
    assert branch_and_bound.likelier_sign(PartialAssignment(formula), 1) == first


@exact_solvers
def test_minsat_is_refused(engine):
    with pytest.raises(ValueError, match="minsatz"):
        engine(Task(Formula([(1, [1])]), minsat=True))
