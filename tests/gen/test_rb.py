import decimal
from itertools import product
from math import inf, nan

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

from msformats.formula import HARD, Formula
from msgen import ModelRB
from msgen.csp import ENCODINGS, Constraint, Csp, Encoder
from tests.support import brute_force

USUAL = {"n": 20, "alpha": 0.8, "r": 3, "p": 0.23}


def greater_than(encoding):
    """The clauses of A > B over three values. Directly encoded, a1 … a3 are 1 … 3, and b1 … b3 are 4 … 6."""
    forbidden = [3 * a + b for a in range(3) for b in range(3) if not a > b]
    csp = Csp(2, 3, 2, 1, len(forbidden), lambda: [Constraint((0, 1), lambda: [forbidden])])
    return [set(literals) for _, literals in Encoder(csp, encoding).instance([], maxsat=False)]


DOMAIN_CLAUSES = [{1, 2, 3}, {-1, -2}, {-1, -3}, {-2, -3}, {4, 5, 6}, {-4, -5}, {-4, -6}, {-5, -6}]


def test_the_published_direct_encoding():
    conflicts = [{-1, -4}, {-1, -5}, {-1, -6}, {-2, -5}, {-2, -6}, {-3, -6}]
    assert greater_than("direct") == DOMAIN_CLAUSES + conflicts


def test_the_published_support_encoding():
    supports = [{-1}, {-2, 4}, {-3, 4, 5}, {-4, 2, 3}, {-5, 3}, {-6}]
    assert greater_than("support") == DOMAIN_CLAUSES + supports


def test_the_published_log_encoding():
    assert [len(clause) for clause in greater_than("log")] == [2] * 2 + [4] * 6


def small_csps():
    """With 1 to 5 values, so with and without unused codes."""
    shapes = [(4, 0.8, 2), (4, 1, 2), (3, 1.5, 2), (5, 0.5, 2), (4, 0.8, 3), (5, 0.5, 4), (3, 0.1, 2)]
    for seed, ((n, alpha, k), p, forced) in enumerate(product(shapes, (0, 0.2, 0.45, 0.7), (False, True))):
        if not (forced and alpha == 0.1):
            yield ModelRB(n=n, k=k, alpha=alpha, r=1, p=p, forced=forced, seed=seed)


def encodings_of(csp):
    return [encoding for encoding in ENCODINGS if encoding != "support" or csp.k == 2]


def violations(csp):
    """For each assignment, the number of constraints that it violates."""
    constraints = list(csp.constraints())
    return {
        values: sum(tuple(values[x] for x in scope) in forbidden for scope, forbidden in constraints)
        for values in product(range(csp.domain_size), repeat=csp.n)
    }


def models(clauses, variables):
    with Minisat22() as solver:
        for clause in [*clauses, *([x, -x] for x in range(1, variables + 1))]:
            solver.add_clause(clause)
        while solver.solve():
            model = solver.get_model()
            yield model
            solver.add_clause([-literal for literal in model])


def header(instance):
    line = next(line for line in bytes(instance).splitlines() if line.startswith(b"p cnf"))
    return tuple(map(int, line.split()[2:]))


def test_the_encodings_of_a_seed_have_exactly_the_solutions_of_its_csp():
    counts = set()
    for csp in small_csps():
        solutions = [values for values, violated in violations(csp).items() if not violated]
        counts.add(len(solutions))
        for encoding in encodings_of(csp):
            instance = csp.encode(encoding)
            variables, clause_count = header(instance)
            clauses = [literals for _, literals in instance]
            assert len(clauses) == clause_count
            assert sorted(csp.decode(model, encoding) for model in models(clauses, variables)) == solutions
    assert {0, 1} < counts


def test_in_the_max_csp_form_every_model_costs_its_violated_constraints():
    for csp in small_csps():
        for encoding in encodings_of(csp):
            clauses = list(csp.encode(encoding, maxsat=True))
            hard = [literals for weight, literals in clauses if weight == HARD]
            formula, costs = Formula(clauses), {}
            for model in models(hard, header(csp.encode(encoding))[0]):
                bits = "".join("01"[literal > 0] for literal in model)
                costs[csp.decode(bits, encoding)] = formula.cost(bits)
            assert costs == violations(csp), (csp, encoding)


def test_the_max_csp_optimum_of_an_overconstrained_csp():
    csp = ModelRB(n=4, alpha=0.8, r=3, p=0.6)
    least = min(violations(csp).values())
    assert least > 1
    assert {brute_force(list(csp.encode(encoding, maxsat=True))) for encoding in ENCODINGS} == {least}


@pytest.mark.parametrize("k", [2, 3])
def test_a_forced_instance_is_satisfiable_far_above_the_threshold(k):
    for seed in range(12):
        free, forced = (ModelRB(n=7, k=k, alpha=0.8, r=3, p=0.9, forced=f, seed=seed) for f in (False, True))
        with Minisat22(bootstrap_with=[literals for _, literals in free.encode()]) as solver:
            assert not solver.solve()
        for encoding in encodings_of(forced):
            text = bytes(forced.encode(encoding)).decode()
            with Minisat22(bootstrap_with=CNF(from_string=text)) as solver:
                assert solver.solve()
                assert forced.decode(solver.get_model(), encoding) == forced.planted


@pytest.mark.parametrize("forced", [False, True])
def test_the_sizes_are_the_rounded_formulas(forced):
    csp = ModelRB(**USUAL, forced=forced)
    assert (csp.domain_size, csp.constraint_count, csp.forbidden_count) == (11, 180, 28)
    assert [(len(set(scope)), len(forbidden)) for scope, forbidden in csp.constraints()] == [(2, 28)] * 180
    assert header(csp.encode("direct")) == (220, 20 * (1 + 55) + 180 * 28)
    assert header(csp.encode("support")) == (220, 20 * (1 + 55) + 180 * 22)
    assert header(csp.encode("log")) == (80, 20 * 5 + 180 * 28)


def test_halves_round_up_in_decimal_whatever_the_callers_context():
    assert 0.145 * 100 < 14.5
    with decimal.localcontext(prec=1, rounding=decimal.ROUND_DOWN):
        assert ModelRB(n=10, alpha=1, r=1, p=0.145).forbidden_count == 15


def test_scopes_repeat_unless_they_must_be_distinct():
    def scopes(**options):
        return {scope for scope, _ in ModelRB(**USUAL, **options).constraints()}

    assert len(scopes()) < len(scopes(distinct_scopes=True)) == 180


def test_the_published_threshold_is_in_a_comment():
    csp = ModelRB(**USUAL)
    assert round(csp.critical_p, 2) == 0.23
    assert ModelRB(**USUAL | {"p": csp.critical_p}).critical_r == pytest.approx(3)
    assert b"c threshold: p_cr = 0.2341" in bytes(csp.encode())


@pytest.mark.parametrize(
    ("change", "missed"),
    [
        ({"p": 0.5}, []),
        ({"alpha": 0.5}, ["alpha > 1/k"]),
        ({"alpha": 0.5, "k": 3, "p": 0.6}, []),
        ({"p": 0.51}, ["p <= (k-1)/k"]),
        ({"p": 1, "alpha": 0.3}, ["alpha > 1/k", "p <= (k-1)/k"]),
    ],
)
def test_each_missed_condition_of_the_theorems_gets_a_warning(change, missed):
    warnings = [line for line in ModelRB(**USUAL | change).encode().comments if line.startswith("warning")]
    assert all(condition in warning for condition, warning in zip(missed, warnings, strict=True))


@pytest.mark.parametrize(
    ("change", "encoding", "complaint"),
    [
        ({"n": 1}, "direct", "n must be"),
        ({"k": 21}, "direct", "k must be"),
        ({"alpha": nan}, "direct", "alpha must be"),
        ({"alpha": 1e300}, "direct", "values"),
        ({"r": inf}, "direct", "r must be"),
        ({"r": 0}, "direct", "r must be"),
        ({"r": 1e300}, "direct", "constraints"),
        ({"p": 1.1}, "direct", "p must be"),
        ({"p": nan}, "direct", "p must be"),
        ({"p": 0.999, "forced": True}, "direct", "no solution can be forced"),
        ({"n": 10, "distinct_scopes": True}, "direct", "69 constraints cannot have distinct scopes"),
        ({"k": 20}, "direct", "11\\^20 tuples"),
        ({"k": 9}, "log", "number of clauses"),
        ({"k": 3}, "support", "needs k = 2"),
        ({}, "order", "encoding must be"),
    ],
)
def test_impossible_parameters_are_named(change, encoding, complaint):
    with pytest.raises(ValueError, match=complaint):
        ModelRB(**USUAL | change).encode(encoding)


@pytest.mark.parametrize(
    ("model", "encoding", "complaint"),
    [
        ("110100100", "direct", "2 values to CSP variable 0"),
        ([1, 5], "support", "0 values to CSP variable 2"),
        ("001100", "log", "variable 1 the unused code 3"),
        ("1 -2", "log", "string of 0 and 1"),
    ],
)
def test_a_model_that_names_no_assignment_is_refused(model, encoding, complaint):
    with pytest.raises(ValueError, match=complaint):
        ModelRB(n=3, alpha=1, r=1, p=0.2).decode(model, encoding)
