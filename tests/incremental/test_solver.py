"""`Solver` against brute force, under any sequence of changes, and beside RC2."""

import io
import random
from decimal import Decimal
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF, WCNFPlus

import mschecker
import msgen
from solvers import Solver, solve
from solvers.incremental import search
from tests.formats.linear_instances import HOLDS, assignments, random_constraint, random_program, total

WEIGHTS = [
    lambda rng: 1,
    lambda rng: rng.randint(0, 9),
    lambda rng: rng.randint(-1000, 1000),
    lambda rng: Fraction(rng.randint(-5, 9), rng.randint(1, 6)),
    lambda rng: Decimal(rng.randint(-50, 99)).scaleb(-rng.randint(0, 2)),
]


def bits_of(model, variables):
    return "".join("01"[literal > 0] for literal in model).ljust(variables, "0")


def holds(clause, bits):
    return any((bits[abs(literal) - 1] == "1") == (literal > 0) for literal in clause)


class Mirror:
    """Makes random changes to a solver, and keeps the cost of every assignment that is still a model."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.variables, self.priorities = rng.randint(1, 7), rng.choice([[0], [0], [5, 0], [1, 0, -1]])
        self.weight, self.soft = rng.choice(WEIGHTS), []
        self.costs = {bits: dict.fromkeys(self.priorities, 0) for bits in assignments(self.variables)}
        formula = WCNF()
        formula.nv = self.variables
        self.solver = Solver(formula, seed=seed % 3)

    def literals(self, *counts):
        rng = self.rng
        return [rng.choice([-1, 1]) * rng.randint(1, self.variables) for _ in range(rng.choice(counts))]

    def keep(self, is_model):
        self.costs = {bits: cost for bits, cost in self.costs.items() if is_model(bits)}

    def change(self):
        rng, kind = self.rng, self.rng.random()
        if kind < 0.12:
            self.solver.add_clause(clause := self.literals(1, 2, 3, 3, 4))
            self.keep(lambda bits: holds(clause, bits))
        elif kind < 0.16:
            terms, relation, degree = random_constraint(rng, self.variables)
            self.solver.add_linear(terms, relation, degree)
            self.keep(lambda bits: HOLDS[relation](total(terms, bits), degree))
        elif kind < 0.2:
            self.solver.add_atmost(literals := self.literals(3, 5), k := rng.randint(1, 3))
            self.keep(lambda bits: sum(holds([literal], bits) for literal in literals) <= k)
        else:
            clause, weight = self.literals(0, 1, 1, 1, 1, 1, 2, 2, 2, 3), self.weight(rng)
            self.solver.add_clause(clause, weight, priority := rng.choice(self.priorities))
            self.soft.append(clause)
            for bits, cost in self.costs.items():
                cost[priority] += 0 if holds(clause, bits) else weight

    def models(self, assumptions):
        return [bits for bits in self.costs if all(holds([literal], bits) for literal in assumptions)]

    def check(self, model, assumptions=()):
        solver, models = self.solver, self.models(assumptions)
        if model is None:
            core = solver.get_core()
            assert not models and solver.cost is None
            assert set(core) <= set(assumptions) and not self.models(core)
            assert all(self.models(set(core) - {literal}) for literal in core)
            return
        bits = bits_of(model, self.variables)
        cost = self.costs[bits]
        assert bits in models and solver.get_core() is None
        assert [*cost.values()] == min([*self.costs[other].values()] for other in models)
        assert solver.cost == sum(cost.values())
        assert dict.fromkeys(self.priorities, 0) | solver.costs == cost
        assert sorted(solver.falsified) == sorted(clause for clause in self.soft if not holds(clause, bits))


def certified(solver):
    instance, certificate = io.BytesIO(), io.BytesIO()
    result = solver.certify(instance, certificate)
    verdict = mschecker.check(io.BytesIO(instance.getvalue()), io.BytesIO(certificate.getvalue()))
    assert (verdict.status, verdict.upper) == (result.status, result.upper), verdict
    return verdict, instance.getvalue().decode()


@pytest.mark.parametrize("tolerated_waste", [search.TOLERATED_WASTE, -20])
def test_any_sequence_of_changes_and_assumptions(tolerated_waste, monkeypatch):
    monkeypatch.setattr(search, "TOLERATED_WASTE", tolerated_waste)
    for seed in range(100):
        mirror, assumptions = Mirror(seed), []
        for _ in range(12):
            for _ in range(mirror.rng.choice([0, 1, 1, 2, 8])):
                mirror.change()
            assumptions = mirror.rng.choice([[], assumptions, assumptions[1:]]) + mirror.literals(0, 0, 1, 2)
            mirror.check(mirror.solver.compute(assumptions), assumptions)


def test_enumeration_gives_every_model_once_and_the_best_first():
    for seed in range(60):
        mirror = Mirror(seed)
        for _ in range(12):
            mirror.change()
        for model in mirror.solver.enumerate():
            mirror.check(model)
            del mirror.costs[bits_of(model, mirror.variables)]
        assert not mirror.costs


def test_the_certificate_is_of_the_last_answer():
    for seed in range(60):
        mirror = Mirror(seed)
        for _ in range(10):
            mirror.change()
        models = list(islice(mirror.solver.enumerate(assumptions=mirror.literals(0, 1, 2)), 1 + seed % 2))
        verdict, _ = certified(mirror.solver)
        if mirror.solver.model is None:
            assert verdict.status == "unsatisfiable"
        else:
            assert verdict.status == "optimum"
            assert all(x == y for x, y in zip(verdict.model, models[-1], strict=False))


def test_the_instance_says_how_its_costs_are_scaled():
    with Solver() as solver:
        solver.add_clause([1], Fraction(1, 2))
        solver.add_clause([-1], -1)
        solver.compute()
        solver.add_clause([-1])
        verdict, text = certified(solver)
    assert (solver.cost, verdict.upper) == (Fraction(1, 2), 3)
    assert "1 * (2 * COST[0] + 2)" in text


@pytest.mark.parametrize("block", [0, -1, 1])
def test_enumeration_has_the_costs_of_rc2s(block):
    for seed in range(10):
        rng, formula = random.Random(seed), WCNF()
        formula.extend([list(clause) for _, clause in msgen.ksat(3, 20, 50, seed=seed)])
        formula.extend([[-variable] for variable in range(1, 21)], [rng.randint(1, 3) for _ in range(20)])
        costs = []
        for kind in (Solver, RC2):
            with kind(formula.copy(), solver="g3") as solver:
                costs.append([solver.cost for _ in islice(solver.enumerate(block=block), 20)])
        assert costs[0] == costs[1]


def test_larger_formulas_agree_with_solving_afresh():
    for seed in range(4):
        rng, solver, formula = random.Random(seed), Solver(), WCNF()
        for number, (weight, clause) in enumerate(msgen.ksat(2, 30, 120, max_weight=9, seed=seed)):
            solver.add_clause(clause, weight)
            formula.append(list(clause), weight)
            if number % 8 == 7:
                assumed = formula.copy()
                assumed.extend([[rng.choice([-x, x])] for x in rng.sample(range(1, 31), number % 3)])
                solver.compute([literal for (literal,) in assumed.hard])
                assert solver.cost == solve(assumed).upper


def test_cores_are_kept_from_call_to_call():
    solver = Solver(msgen.ksat(3, 25, 200, seed=1))
    solver.compute()
    oracle = solver._search.oracle
    first = oracle.conflicts
    solver.add_clause([26], 1)
    solver.compute()
    assert solver._search.oracle is oracle and oracle.conflicts - first < first / 10


def test_the_cost_of_an_opb_file_is_its_objective():
    for seed in range(50):
        program = random_program(seed)
        with Solver(io.BytesIO(program.opb(random.Random(seed)).encode())) as solver:
            model = solver.compute()
        value = None if model is None else -solver.cost if program.sense == "max" else solver.cost
        assert value == program.optimum()


@pytest.mark.parametrize(
    ("weights", "cost"),
    [
        ([0.1, 0.2], Fraction(3, 10)),
        ([np.float32(0.1), np.int64(2)], Fraction(21, 10)),
        ([Decimal("0.10"), Decimal("1e-3"), 1], Decimal("1.101")),
        ([Decimal("0.5"), Fraction(1, 3)], Fraction(5, 6)),
        ([np.int8(100), np.uint64(2**62), -3], 2**62 + 97),
    ],
)
def test_weights_are_exact(weights, cost):
    solver = Solver(seed=np.int64(1))
    for weight in weights:
        solver.add_clause(np.array([1, 2]), weight)
    assert solver.compute(np.array([-1, -2])) == [-1, -2]
    assert (solver.cost, type(solver.cost)) == (cost, type(cost))


def test_priorities_need_no_common_scale_until_they_are_certified():
    solver = Solver()
    for priority in range(5):
        solver.add_clause([(-1) ** priority], 2**60, priority)
    assert solver.compute() == [1]
    assert solver.costs == {4: 0, 3: 2**60, 2: 0, 1: 2**60, 0: 0}
    with pytest.raises(ValueError, match="64 bits"):
        certified(solver)


def test_at_most_constraints_come_in_pysats_forms():
    formula = WCNFPlus()
    formula.extend([[1], [2], [3]], [1, 2, 3])
    formula.append([[1, 2, 3], 2], is_atmost=True)
    solver = Solver(formula)
    assert solver.compute() == [-1, 2, 3]
    solver.add_clause([[2, 3], 1])
    assert (solver.compute(), solver.falsified) == ([1, -2, 3], [[2]])


@pytest.mark.parametrize(
    ("misuse", "error"),
    [
        (lambda solver: solver.add_clause([0, 1]), ValueError),
        (lambda solver: solver.add_clause([1.5]), TypeError),
        (lambda solver: solver.add_clause([2], float("inf")), ValueError),
        (lambda solver: solver.add_clause([2], 1e-30), ValueError),
        (lambda solver: solver.add_clause([2], "3"), TypeError),
        (lambda solver: solver.add_clause([2], priority=1), ValueError),
        (lambda solver: solver.add_linear([(1, 2)], "<", 1), ValueError),
        (lambda solver: solver.add_linear([(2**63, 2)], "=", 1), ValueError),
        (lambda solver: solver.compute([0]), ValueError),
        (lambda solver: solver.certify("same", "./same"), ValueError),
    ],
)
def test_a_refused_call_changes_nothing(misuse, error):
    solver = Solver()
    solver.add_clause([1], 3)
    with pytest.raises(error):
        misuse(solver)
    assert (solver.compute([-1]), solver.cost) == ([-1], 3)
