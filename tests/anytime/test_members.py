"""What the portfolio relies on in both of its model finders."""

import random
from itertools import product
from math import inf

import pytest

import msgen
from msformats.formula import HARD, Formula
from solvers.improvement import Improvement
from solvers.local_search import LocalSearch
from solvers.task import Task
from tests.support import brute_force, random_clauses

pytestmark = pytest.mark.parametrize("member", [LocalSearch, Improvement])


def advance(search, work):
    with search.task.budget.limited(work):
        search.advance()


def planted_cover(size, hard=HARD):
    """A graph that holds `size` cliques of five and has an independent set with a vertex in each."""
    rng = random.Random(size)
    vertices = range(1, 5 * size + 1)
    edges = {(x, y) for x in vertices for y in vertices if x < y and (x - 1) // 5 == (y - 1) // 5}
    edges |= {(x, y) for x in vertices for y in vertices if x < y and (x % 5 or y % 5) and rng.random() < 0.1}
    return [(hard, [-x, -y]) for x, y in sorted(edges)] + [(1, [x]) for x in vertices]


def random_inequalities(seed):
    rng = random.Random(seed)
    for _ in range(rng.randint(1, 3)):
        largest = rng.choice([1, 9, 2**58])
        literals = [rng.choice([-1, 1]) * x for x in rng.sample(range(1, 7), rng.randint(1, 6))]
        terms = [(rng.randint(1, largest), literal) for literal in literals]
        yield terms, rng.randint(0, sum(coefficient for coefficient, _ in terms) * 3 // 4 + 1)


def least_cost_under(inequalities, clauses, minsat):
    """Brute force, with a hard clause against each assignment of six variables that breaks an inequality."""
    excluded = [
        (HARD, [-literal for literal in literals])
        for literals in product(*((x, -x) for x in range(1, 7)))
        if any(sum(a for a, x in terms if x in literals) < degree for terms, degree in inequalities)
    ]
    return brute_force(clauses + excluded, minsat)


@pytest.mark.parametrize("minsat", [False, True])
def test_it_finds_the_optimum_under_inequalities(member, minsat):
    misses = satisfiable = 0
    for seed in range(100):
        clauses, inequalities = random_clauses(seed, 6, 12), list(random_inequalities(seed))
        formula = Formula(clauses)
        for terms, degree in inequalities:
            formula.add_inequality(terms, degree)
        search = member(Task(formula, minsat, seed=seed))
        advance(search, 100_000)
        optimum = least_cost_under(inequalities, clauses, minsat)
        assert search.task.upper == optimum or not search.exhausted
        satisfiable += optimum < inf
        misses += search.task.upper != optimum
    assert satisfiable > 50
    assert misses <= 5


@pytest.mark.parametrize("hard", [HARD, 1000])
def test_it_finds_a_planted_optimum_over_many_pauses(member, hard):
    search = member(Task(Formula(planted_cover(20, hard))))
    search.task.raise_lower(80)
    for _ in range(1000):
        advance(search, 30_000)
    assert search.task.upper == 80


def test_it_copes_with_dominant_clauses_that_cannot_all_hold(member):
    search = member(Task(Formula([(100, [1, 2]), (100, [-1]), (100, [-2]), (2, [1]), (1, [2])])))
    advance(search, 3_000_000)
    assert search.task.upper == 101


def test_it_repeats_itself_for_a_seed_and_keeps_to_its_work(member):
    formula, models = Formula(msgen.ksat(3, 300, 3000, max_weight=50)), []
    for seed in (1, 1, 2):
        search = member(Task(formula, seed=seed))
        advance(search, 300_000)
        assert 300_000 <= search.task.budget.work < 350_000
        models.append(search.task.model)
    assert models[0] == models[1] != models[2]


def test_it_takes_up_a_model_that_another_has_found(member):
    """Only the offered model shows the solution of the hard clauses, and one flip improves it."""
    rng = random.Random(0)
    hidden = [rng.choice([-1, 1]) * x for x in range(1, 401)]
    clauses = [(1, [401])]
    for _ in range(400):
        chosen = rng.sample(hidden, 5)
        for signs in product([-1, 1], repeat=5):
            if signs.count(1) % 2 == 0:
                clauses.append((HARD, [sign * -x for sign, x in zip(signs, chosen, strict=True)]))
    search = member(Task(Formula(clauses)))
    advance(search, 100_000)
    assert search.task.model is None
    search.task.offer("".join("1" if x > 0 else "0" for x in hidden) + "0")
    advance(search, 3_000_000)
    assert search.task.upper == 0


def test_a_stop_cuts_the_loading_short(member):
    formula = Formula((HARD, literals) for _, literals in msgen.ksat(3, 50_000, 200_000))
    search = member(Task(formula))
    budget = search.task.budget
    budget.on_poll = lambda: budget.stop() if budget.work else None
    search.advance()
    assert budget.work < formula.literal_count
