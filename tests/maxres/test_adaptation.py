"""Refutations built here, step by step, are classified, adapted, written, and replayed by the checker."""

import random
from collections import Counter
from functools import cache

import pytest

from msbuilder.maxres.adaptation import adapt
from msbuilder.maxres.classes import RefutationClass, classify
from msbuilder.maxres.current import CurrentFormula
from msbuilder.maxres.limits import Explosion
from msbuilder.maxres.refutation import Hard, Node, Resolvent, resolve
from msformats.formula import HARD
from solvers.budget import Budget
from tests.support import certify


def leaf(*literals):
    return Node(frozenset(literals))


def step(first, second):
    (pivot,) = (literal for literal in first.clause if -literal in second.clause)
    return resolve(first, pivot, second)


def chain(node, *others):
    for other in others:
        node = step(node, other)
    return node


def all_nodes(root):
    """With the hard ones and their derivations."""
    found, stack = {}, [root]
    while stack:
        node = stack.pop()
        if node not in found:
            found[node] = None
            stack += node.chain if isinstance(node, Hard) else node.premises
    return list(found)


def replay(refutation, rng=None):
    """Have the checker confirm that the adaptation proves its lightest clause's weight. Count its steps."""
    leaves = [node for node in all_nodes(refutation) if not node.premises and not getattr(node, "chain", ())]
    clauses = [
        (HARD if isinstance(node, Hard) else rng.randint(1, 4) if rng else 1, sorted(node.clause))
        for node in leaves
    ]
    adapted = adapt(refutation, classify(refutation), Budget())
    steps = sum(isinstance(node, Resolvent) for node in all_nodes(adapted))

    def engine(task):
        task.proof.restart(classic=True)
        CurrentFormula(task).apply(adapted, "by hand")

    assert certify(engine, clauses).lower >= 1
    return steps


def read_once(n):
    return chain(leaf(1), *(leaf(-x, x + 1) for x in range(1, n)), leaf(-n))


def semi_read_once(n):
    """Each derived unit is used twice, so the tree of this refutation is exponential."""
    unit = leaf(1)
    for x in range(1, 2 * n, 2):
        unit = step(step(unit, leaf(-x, x + 1)), step(unit, leaf(-x, -x - 1, x + 2)))
    return step(unit, leaf(-2 * n - 1))


def comb(n, shared, first=3):
    """Uses (1 ∨ 2) in each of n teeth, which a long clause joins."""
    teeth = [chain(shared, leaf(-1, -x), leaf(-2, -x)) for x in range(first, first + n)]
    return chain(leaf(*range(first, first + n)), *teeth)


def tree_like_regular(n):
    return comb(n, leaf(1, 2))


def tree_like(n):
    """The root resolves on 1, and so does each tooth."""
    shared = leaf(1, 2)
    teeth = [chain(shared, leaf(-1, -x), leaf(-2, -x)) for x in range(3, 3 + n)]
    return chain(leaf(-1, *range(3, 3 + n)), *teeth, leaf(1))


def semi_tree_like(n):
    """The shared clause has a derivation of n steps, which must not be copied n times."""
    return comb(n, chain(leaf(1, 2, 3), *(leaf(-x, x + 1) for x in range(3, n + 3)), leaf(-n - 3)), n + 4)


def unrestricted(n):
    """Diamonds: each (x ∨ 1) is used twice to derive the next."""
    node = leaf(1, 2)
    for x in range(2, 2 * n + 2, 2):
        node = step(step(node, leaf(-x, x + 1, x + 2)), step(node, leaf(-x, -x - 1, x + 2)))
    return chain(node, leaf(-2 * n - 2), leaf(-1))


FAMILIES = [read_once, semi_read_once, tree_like_regular, tree_like, semi_tree_like, unrestricted]


def class_by_definition(root):
    """From the list of all branches, sharing no code with `classify`."""

    def branches(node):
        return [[node, *rest] for premise in node.premises for rest in branches(premise)] or [[node]]

    nodes = {node for branch in branches(root) for node in branch}
    uses = Counter(premise for node in nodes for premise in node.premises if not isinstance(premise, Hard))
    reused = {node for node in uses if uses[node] > 1}
    pivots = [[abs(node.pivot) for node in branch[:-1]] for branch in branches(root)]
    tree = all(not node.premises for node in reused)
    conditions = {
        "read-once": not reused,
        "semi-read-once": all(len(node.clause) == 1 for node in reused),
        "tree-like regular": tree and all(len(set(branch)) == len(branch) for branch in pivots),
        "tree-like": tree,
        "semi-tree-like": all(len(reused.intersection(branch)) <= 1 for branch in branches(root)),
        "unrestricted": True,
    }
    return next(name for name, holds in conditions.items() if holds)


@pytest.mark.parametrize(("family", "kind"), list(zip(FAMILIES, RefutationClass, strict=True)))
def test_each_class_is_recognised_and_adapted(family, kind):
    assert classify(family(3)) == kind == class_by_definition(family(3))
    replay(family(3))


@pytest.mark.parametrize("family", FAMILIES[:-1])
def test_all_classes_but_the_last_adapt_with_no_more_resolutions(family):
    refutation = family(40)
    assert replay(refutation) <= sum(isinstance(node, Resolvent) for node in all_nodes(refutation))


def test_a_deep_refutation_needs_no_recursion():
    refutation = semi_read_once(3000)
    assert not adapt(refutation, classify(refutation), Budget()).clause


def test_diamonds_double_the_adaptation_until_it_is_refused():
    assert replay(unrestricted(7)) > 2**7
    with pytest.raises(Explosion, match="unrestricted"):
        adapt(unrestricted(40), RefutationClass.UNRESTRICTED, Budget())


def random_refutation(rng):
    """Grown from the root: a node derives a subset of its goal, and often is a node made before."""
    made, variables, sharing, hard_share = [], rng.randint(3, 6), rng.random(), rng.choice([0, 0, 0.3])

    @cache
    def input_clause(literals):
        return Hard(literals) if rng.random() < hard_share else Node(literals)

    def derive(goal, needed, depth):
        fitting = [node for node in made if node.clause <= goal and needed in node.clause]
        free = [x for x in range(1, variables + 1) if x not in goal and -x not in goal]
        if fitting and rng.random() < sharing:
            return rng.choice(fitting)
        if goal and (not free or not depth or rng.random() < 0.2):
            node = input_clause(frozenset(goal))
        else:
            x = rng.choice(free)
            kept = [{y for y in goal if y == needed or rng.random() < 0.5} for _ in range(2)]
            node = resolve(derive(kept[0] | {x}, x, depth - 1), x, derive(kept[1] | {-x}, -x, depth - 1))
        made.append(node)
        return node

    return derive(set(), None, rng.randint(2, 6))


def test_random_refutations_of_every_class():
    seen = Counter()
    for seed in range(1500):
        rng = random.Random(seed)
        refutation = random_refutation(rng)
        kind = classify(refutation)
        assert kind == class_by_definition(refutation), seed
        replay(refutation, rng)
        seen[kind] += 1
    assert min(seen[kind] for kind in RefutationClass) >= 5, seen
