"""OPB, WCNF+ and every kind of object, from the builder to the checker and against brute force."""

import io
import random
from math import inf

import networkx
import numpy as np
import pytest
from pysat.formula import CNF, WCNF, WCNFPlus

import mschecker
import msgen
from msbuilder import build
from msformats.formula import Formula
from msformats.wcnf import read_instance
from solvers import solve
from solvers.session import Session
from tests.formats.linear_instances import assignments, random_program, total
from tests.support import random_clauses

KNAPSACK = b"* #variable= 4 #constraint= 1\nmax: 5 x1 +4 x2 +3 x3 ;\n4 x1 +3 x2 +2 x3 <= 5 ;\n"


def test_opb_is_certified_in_its_own_terms():
    for seed in range(150):
        program, certificate, heard = random_program(seed), io.BytesIO(), []
        text = program.opb(random.Random(seed)).encode()
        result = build(io.BytesIO(text), certificate, on_model=heard.append)
        verdict = mschecker.check(io.BytesIO(text), io.BytesIO(certificate.getvalue()))
        assert (verdict.status, verdict.lower, verdict.upper) == (result.status, result.lower, result.upper)
        if (optimum := program.optimum()) is None:
            assert result.status == "unsatisfiable"
        else:
            bits = "".join("01"[literal > 0] for literal in result.model)
            assert result.lower == result.upper == heard[-1] == program.value(bits) == optimum, seed


@pytest.mark.parametrize("minsat", [False, True])
def test_at_most_constraints_are_certified(minsat):
    for seed in range(60):
        rng, formula = random.Random(seed), WCNFPlus()
        for _, clause in random_clauses(seed, 6, 12):
            formula.append(clause, rng.randint(1, 9))
        terms = [(rng.randint(1, 4), rng.choice([-x, x])) for x in rng.sample(range(1, 7), 4)]
        formula.append([[x for _, x in terms], 4, [weight for weight, _ in terms]], is_atmost=True)
        soft = Formula(zip(formula.wght, formula.soft, strict=True))
        best = min(soft.cost(bits, minsat) for bits in assignments(6) if total(terms, bits) <= 4)
        assert build(formula, io.BytesIO(), minsat=minsat, check=True).upper == best


def test_build_solve_and_check_take_the_same_objects():
    wcnf = WCNF(from_string="h 1 2 0\n4 -1 0\n3 -2 0\n")
    wcnf.nv = 4
    for instance, optimum in [(wcnf, 3), (CNF(from_clauses=[[1], [-1]]), 1), (msgen.ksat(1, 1, 1), 0)]:
        certificate = io.BytesIO()
        assert build(instance, certificate, seed=np.int64(3), jobs=np.int8(1)).upper == optimum
        assert solve(instance).upper == mschecker.check(instance, io.BytesIO(certificate.getvalue())).upper
    assert solve(wcnf).model == (-1, 2, -3, -4)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"engine": "maxres"}, "takes no inequalities"),
        ({"engine": "maxsatz"}, "takes no inequalities"),
        ({"format": 1}, "format 2"),
        ({"minsat": True}, "not for OPB"),
    ],
)
def test_what_cannot_take_opb_says_so(keywords, cause):
    with pytest.raises(ValueError, match=cause):
        build(io.BytesIO(KNAPSACK), io.BytesIO(), **keywords)


def test_a_starting_model_is_judged_by_the_inequalities():
    with pytest.raises(ValueError, match="breaks inequality 1"):
        build(io.BytesIO(KNAPSACK), io.BytesIO(), solution=io.BytesIO(b"v x1 x2 x3\n"))
    heard, solution = [], io.BytesIO(b"o 5\nv x1 -x2 -x3\n")
    build(io.BytesIO(KNAPSACK), io.BytesIO(), solution=solution, on_model=heard.append)
    assert (heard[0], heard[-1]) == (5, 7)


def test_the_bounds_of_a_maximum_are_given_smaller_first():
    session = Session()
    task = session.start(read_instance(io.BytesIO(KNAPSACK)), None)
    assert (task.result().lower, task.result().upper) == (-inf, 12)
    assert session.describe() == "bounds -inf to 12"
    task.offer("100")
    task.raise_lower(2)
    assert session.describe() == "bounds 5 to 10, gap 5 (50%)"


def test_the_builder_takes_a_problem():
    result = build(networkx.Graph(["ab", "bc", "ca", "cd"]), io.BytesIO(), problem="clique", check=True)
    assert (result.upper, result.value, sorted(result.chosen)) == (1, 3, ["a", "b", "c"])
