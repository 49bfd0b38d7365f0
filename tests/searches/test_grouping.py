"""A counter's tree follows the problem's own groups, however the file numbers them."""

import random
from collections import Counter

from msformats.formula import HARD, Formula
from solvers.descent import Search
from solvers.descent.grouping import counting_tree, join_closest
from solvers.task import Task


def leaves(tree):
    return [leaf for part in tree for leaf in leaves(part)] if isinstance(tree, tuple) else [tree]


def subtrees(tree):
    return [tree, *(inner for part in tree for inner in subtrees(part))] if isinstance(tree, tuple) else []


def term_against(variable):
    return 2 * (variable - 1) + 1


def test_the_tags_of_one_table_are_counted_together():
    for seed in range(5):
        rng, tables, tags, guests = random.Random(seed), 5, 7, 20
        names = iter(rng.sample(range(1, tables * (tags + guests) + 1), tables * (tags + guests)))
        shown = [[next(names) for _ in range(tags)] for _ in range(tables)]
        clauses = [(1, [-tag]) for table in shown for tag in table]
        for _ in range(guests):
            seats, own = [next(names) for _ in range(tables)], rng.sample(range(tags), 4)
            clauses.append((HARD, seats))
            clauses += [(HARD, [-seats[t], shown[t][tag]]) for t in range(tables) for tag in own]
        tree = counting_tree(Search(Task(Formula(clauses))).objective, 1)
        groups = [sorted(leaves(subtree)) for subtree in subtrees(tree)]
        assert all(sorted(map(term_against, table)) in groups for table in shown), seed


def test_a_term_is_a_leaf_for_each_whole_unit_of_its_weight():
    objective = Search(Task(Formula([(7, [-1]), (2, [-2]), (3, [-3])]))).objective
    assert Counter(leaves(counting_tree(objective, 3))) == {term_against(1): 2, term_against(3): 1}


def test_the_closest_are_joined_first_and_strangers_not_at_all():
    assert join_closest([10, 11, 12, 13], {(0, 1): 1, (1, 3): 5}) == [(10, (11, 13)), 12]


def test_a_term_that_is_tied_to_all_others_makes_no_deep_tree():
    def depth(tree):
        return 1 + max(map(depth, tree)) if isinstance(tree, tuple) else 0

    groups = join_closest(range(2000), {(0, other): 1 for other in range(1, 2000)})
    assert sorted(leaves(tuple(groups))) == list(range(2000)) and max(map(depth, groups)) < 30
