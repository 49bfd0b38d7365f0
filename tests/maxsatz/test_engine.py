"""The search against brute force, with its certificates checked."""

import random
from functools import cache, partial
from itertools import product
from math import inf

import pytest

import msgen
from msformats.formula import HARD, Formula
from solvers import maxsatz
from solvers.budget import Budget
from solvers.maxsatz.search import Search
from solvers.task import Task
from tests.support import brute_force, certify, random_clauses, run_logged


def dense_clauses(seed):
    """Enough distinct short clauses for chains, cycles and failed literals."""
    rng = random.Random(seed)
    variables = rng.randint(5, 9)
    lengths = rng.choice([[2], [2], [2, 2, 3], [3], [1, 2, 2, 3, 4, 5]])
    heaviest, hard_share = rng.choice([1, 1, 5, 2**58]), rng.choice([0, 0, 0.1])
    return [
        (
            HARD if rng.random() < hard_share else rng.randint(1, heaviest),
            [x * rng.choice([-1, 1]) for x in rng.sample(range(1, variables + 1), rng.choice(lengths))],
        )
        for _ in range(rng.randint(15, 60))
    ]


@cache
def solved_instance(seed):
    clauses = dense_clauses(seed) if seed % 2 else random_clauses(seed)
    return clauses, brute_force(clauses)


def search_alone(task, variant=maxsatz.DEFAULT):
    """Without local search, so that the search must find the models itself."""
    if not task.solved:
        Search(task, maxsatz.VARIANTS[variant]).run()


@pytest.mark.parametrize("variant", maxsatz.VARIANTS)
def test_each_variant_equals_brute_force(variant):
    for seed in range(2000):
        clauses, optimum = solved_instance(seed)
        task = certify(partial(search_alone if seed % 3 else maxsatz.run, variant=variant), clauses)
        assert task.solved
        assert task.upper == optimum, seed


@pytest.mark.parametrize(
    "instance",
    [msgen.ksat(2, 40, 400), msgen.ksat(3, 25, 250, max_weight=10), msgen.maxcut(22, 120, max_weight=3)],
)
def test_variants_agree_on_deeper_trees_and_logging_changes_nothing(instance):
    clauses, optima = list(instance), set()
    for variant in maxsatz.VARIANTS:
        logged, silent = certify(partial(maxsatz.run, variant=variant), clauses), Task(Formula(clauses))
        maxsatz.run(silent, variant)
        assert logged.solved
        assert (silent.upper, silent.statistics) == (logged.upper, logged.statistics)
        optima.add(logged.upper)
    assert len(optima) == 1


def test_an_interrupted_search_certifies_its_bounds():
    clauses = list(msgen.ksat(2, 50, 600))
    optimum = certify(maxsatz.run, clauses).upper
    lowers = []
    for work in (0, 10**4, 10**5, 3 * 10**5, 10**6):

        def interrupted(task, work=work):
            task.offer("0" * 50)
            with task.budget.limited(work):
                search_alone(task)

        task = certify(interrupted, clauses)
        assert task.lower <= optimum <= task.upper
        lowers.append(task.lower)
    assert optimum / 3 < lowers[0] < optimum


def test_assumptions_confine_the_search():
    for seed in range(1, 150, 2):
        clauses, optimum = solved_instance(seed)

        def by_cubes(task):
            for cube in [*product((1, -1), (2, -2)), (3, -3)]:
                part = Task(task.formula, proof=task.proof, assumptions=cube)
                part.upper, part.model, first_id = task.upper, task.model, task.proof.next_id
                task.proof.step("assume", *cube, 0)
                maxsatz.run(part)
                task.proof.next_id = first_id
                task.proof.adding("end", 1)
                assert part.upper == min(task.upper, brute_force(clauses + [(HARD, [x]) for x in cube]))  # noqa: B023
                task.upper, task.model = part.upper, part.model
            task.proof.adding("lemma", 1, -1, 0, first_id - 4, first_id - 3, 0)
            task.proof.step("unit", first_id + 1, first_id - 2, first_id - 1, 0)
            task.raise_lower(inf)

        assert certify(by_cubes, clauses).upper == optimum


def test_a_model_from_outside_tightens_the_search():
    clauses = list(msgen.ksat(3, 40, 400))
    best = run_logged(maxsatz.run, clauses)[0]

    def helped(task):
        task.budget.on_poll = lambda: task.offer(best.model)
        search_alone(task)

    task = certify(helped, clauses)
    assert task.model == best.model
    assert task.statistics["nodes"] < run_logged(search_alone, clauses)[0].statistics["nodes"]


def test_the_estimate_is_near_the_work_and_leaves_no_trace():
    clauses = list(msgen.ksat(3, 40, 400))
    model = run_logged(maxsatz.run, clauses)[0].model
    estimates = []

    def estimated(task):
        task.offer(model)
        estimates.append(maxsatz.estimate(task, 100))

    assert run_logged(estimated, clauses)[1] == run_logged(lambda task: task.offer(model), clauses)[1]
    task = Task(Formula(clauses))
    task.offer(model)
    search_alone(task)
    assert task.budget.work / 3 < estimates[0] < task.budget.work * 3
    assert maxsatz.estimate(Task(Formula(clauses), budget=Budget(0)), 1) == inf


def test_minsat_and_unknown_variants_are_refused():
    with pytest.raises(ValueError, match="MaxSAT only"):
        maxsatz.run(Task(Formula(), minsat=True))
    with pytest.raises(ValueError, match="no variant 'q'"):
        maxsatz.run(Task(Formula()), "q")
