"""The simplex against HiGHS, on programs large enough to be factored many times."""

import random

import highspy
import numpy as np
import pytest

from msformats.formula import HARD, Formula
from solvers.lp.bound import LinearBound
from solvers.lp.program import Program
from solvers.lp.rounding import Rounding
from solvers.lp.rows import Rows
from solvers.lp.simplex.dual import Outcome
from solvers.objective.search import CeilingSearch
from solvers.task import Task

# A row is taken only if the point violates it by a thousandth, and the costs have noise.
TOLERANCE = 0.5


def random_program(seed, variables, length):
    rng = random.Random(seed)
    rows = [
        [
            v if rng.random() < 0.85 else -v
            for v in rng.sample(range(1, variables + 1), rng.randint(2, length))
        ]
        for _ in range(3 * variables)
    ]
    return rows, [rng.randint(1, rng.choice([1, 20])) for _ in range(variables)]


def by_highs(rows, costs):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    for cost in costs:
        highs.addCol(cost, 0, 1, 0, [], [])
    for row in rows:
        highs.addRow(1 - sum(x < 0 for x in row), highs.inf, len(row), np.abs(row) - 1, np.sign(row))
    highs.run()
    return highs.getObjectiveValue()


def solved(rows, costs, patience):
    clauses = [*((HARD, row) for row in rows), *((cost, [-v]) for v, cost in enumerate(costs, 1))]
    search = CeilingSearch(Task(Formula(clauses)))
    program = Program(search.objective, Rows(search.loader))
    bound = LinearBound(search.ceiling, program)
    bound.solve_root()
    while program.outcome == Outcome.UNFINISHED or program.take_violated(len(costs) // 3, True):
        program.drop_idle(patience)
        bound.solve_root()
    assert program.outcome == Outcome.OPTIMAL and program.kernel_size > len(costs) // 10
    return program


@pytest.mark.parametrize(("variables", "length"), [(30, 3), (300, 3), (300, 12), (1000, 4)])
def test_the_relaxation_has_the_optimum_that_highs_finds(variables, length):
    for seed in range(3):
        rows, costs = random_program(seed, variables, length)
        assert solved(rows, costs, patience=1).cost == pytest.approx(by_highs(rows, costs), abs=TOLERANCE)


def test_dropping_idle_rows_leaves_the_basis_fit_to_cut_from():
    def cuts(program):
        rounding = Rounding(program)
        rounding.longest = 300
        return rounding.separate_gomory(30)

    for seed in range(3):
        whole, thinned = (solved(*random_program(seed, 300, 4), patience=1000) for _ in range(2))
        thinned.drop_idle(1)
        assert thinned.row_count < whole.row_count and cuts(thinned) == cuts(whole) > 0
