"""Each rule gives the paper's conclusions, and they cost what its premises do under every assignment."""

from itertools import product
from math import inf

import pytest

from msformats.formula import HARD, Formula
from solvers import maxsatz
from solvers.budget import Budget
from solvers.maxsatz.bound import Bound
from solvers.maxsatz.residual import Residual
from tests.maxsatz.test_engine import dense_clauses, search_alone
from tests.support import brute_force, certify, run_logged

CYCLE, CYCLE_PRODUCTS = [[-1, 2], [-1, 3], [-2, -3]], [[1, -2, -3], [-1, 2, 3]]
RULES = {
    "almost common clause": ("plain", [[1, 2], [-1, 2]], [[2]]),
    "complementary units": ("plain", [[1], [-1]], [[]]),
    "1": ("plain", [[1], [-1, -2], [2]], [[], [1, 2]]),
    "2": ("plain", [[1], [-1, 2], [-2, 3], [-3]], [[], [1, -2], [2, -3]]),
    "cycle resolution": ("p", CYCLE, [[-1], *CYCLE_PRODUCTS]),
    "3": ("plain", [[1], *CYCLE], [[], *CYCLE_PRODUCTS]),
    "4": ("plain", [[4], [-4, 5], [-5, 1], *CYCLE], [[], [4, -5], [5, -1], *CYCLE_PRODUCTS]),
}


def rewritten(clauses, variant="plain", upper=HARD - 1):
    formula = Residual(Formula(clauses), Budget())
    formula.upper = upper
    if formula.simplify():
        Bound(formula, maxsatz.VARIANTS[variant]).prunes(True)
    return [(formula.lower, []), *formula.clauses_left()]


def costs(clauses, variables):
    def cost(model):
        weights = [weight for weight, literals in clauses if model.isdisjoint(literals)]
        return inf if HARD in weights else sum(weights)

    return [cost(set(model)) for model in product(*((-x, x) for x in range(1, variables + 1)))]


@pytest.mark.parametrize("rule", RULES)
def test_conclusions_are_the_published_ones(rule):
    variant, premises, conclusions = RULES[rule]
    found = rewritten([(1, literals) for literals in premises], variant)
    assert sorted((weight, sorted(literals)) for weight, literals in found if weight) == sorted(
        (1, sorted(literals)) for literals in conclusions
    )


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_keeps_every_cost_under_any_weights(rule):
    variant, premises, _ = RULES[rule]
    for weights in product((1, 3), repeat=len(premises)):
        clauses = list(zip(weights, premises, strict=True))
        assert costs(rewritten(clauses, variant), 5) == costs(clauses, 5)


@pytest.mark.parametrize("variant", maxsatz.VARIANTS)
def test_the_rules_together_keep_every_cost(variant):
    for seed in range(15):
        clauses = [clause for clause in dense_clauses(seed) if clause[0] != HARD]
        assert costs(rewritten(clauses, variant), 9) == costs(clauses, 9)


def test_hardening_keeps_every_cost_below_the_best():
    clauses = [(4, [1]), (1, [-1, 2]), (2, [-1, -2, 3])]
    hardened = rewritten(clauses, upper=4)
    assert hardened == [(0, []), (1, [2]), (2, [3, -2])]
    below_best = [cost if cost < 4 else inf for cost in costs(clauses, 3)]
    assert costs([*hardened, (HARD, [1])], 3) == below_best


@pytest.mark.parametrize(
    ("clauses", "shortened"),
    [([(1, [1, 2]), (1, [1, -2, 3])], 0), ([(5, [1]), (2, [-1, 2]), (3, [-1, -2])], 2)],
    ids=["pure literal", "unit dominance"],
)
def test_a_dominant_literal_never_costs_more_and_needs_no_branch(clauses, shortened):
    table = costs(clauses, 3)
    assert all(true <= false for false, true in zip(table[:4], table[4:], strict=True))
    task = certify(search_alone, clauses)
    assert (task.upper, task.statistics["nodes"]) == (brute_force(clauses), 1)
    assert run_logged(search_alone, clauses)[1].count(b"t imply") >= shortened
