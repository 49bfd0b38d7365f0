from fractions import Fraction
from itertools import product

import pytest

import msgen
from msformats.formula import HARD, Formula
from msformats.result import Status
from solvers.task import Task
from solvers.textbook import derandomised, random_assignment
from tests.support import brute_force, certify, random_clauses

approximations = pytest.mark.parametrize(
    "engine", [random_assignment.run, derandomised.run], ids=["random", "derandomised"]
)


def soft_clauses(seed):
    return [(weight, literals) for weight, literals in random_clauses(seed) if weight != HARD]


def answer(engine, formula, seed=0):
    engine(task := Task(formula, seed=seed))
    return task


def mean_cost(formula, prefix=""):
    """Over all assignments that begin with the prefix."""
    rests = list(product("01", repeat=formula.variables - len(prefix)))
    return Fraction(sum(formula.cost(prefix + "".join(rest)) for rest in rests), len(rests))


def test_the_derandomised_assignment_is_no_worse_than_the_mean_of_all():
    for seed in range(500):
        formula = Formula(soft_clauses(seed))
        assert answer(derandomised.run, formula).upper <= mean_cost(formula), seed


def test_each_variable_gets_the_value_with_the_better_conditional_expectation():
    for seed in range(200):
        formula, model = Formula(soft_clauses(seed)), ""
        while len(model) < formula.variables:
            model += "1" if mean_cost(formula, model + "1") < mean_cost(formula, model + "0") else "0"
        assert answer(derandomised.run, formula).model == model, seed


def test_a_light_clause_counts_beside_heavy_ones():
    formula = Formula([(2**62, [1]), (2**62, [-1]), (1, [1])])
    assert answer(derandomised.run, formula).model == "1"


@pytest.mark.parametrize(
    ("n", "m", "k", "optimum", "percent"),
    [(10, 20, 3, 17, 68.5), (15, 100, 5, 85, 85.4), (20, 200, 7, 188, 88.2)],
)
def test_the_published_shares_of_random_assignments(n, m, k, optimum, percent):
    formula = Formula(msgen.textbook(0, n, m, k))
    satisfied = sum(m - answer(random_assignment.run, formula, seed).upper for seed in range(1000))
    assert round(100 * satisfied / (1000 * optimum), 1) == percent


@approximations
def test_an_optimum_is_claimed_only_with_a_proof(engine):
    lucky_but_unproved = 0
    for seed in range(200):
        clauses = soft_clauses(seed)
        result = certify(engine, clauses, seed=seed).result()
        unavoidable = sum(weight for weight, literals in clauses if not literals)
        assert (result.status == Status.OPTIMUM) == (result.upper == unavoidable)
        lucky_but_unproved += result.status == Status.BOUNDS and result.upper == brute_force(clauses)
    assert lucky_but_unproved > 0


@approximations
def test_hard_clauses_and_minsat_are_refused(engine):
    with pytest.raises(ValueError, match="clause 2 is hard"):
        engine(Task(Formula([(1, [1]), (HARD, [1, 2])])))
    with pytest.raises(ValueError, match="minsatz"):
        engine(Task(Formula([(1, [1])]), minsat=True))
