"""Shapes a counter's tree, so that terms which share clauses are counted together first.

A lemma can speak of how many terms of a subtree are false, and of no other group. So the subtrees should
be the groups that the problem itself has: the guests of one table, or the tasks of one machine.
"""

from collections.abc import Mapping, Sequence
from heapq import heapify, heappop, heappush, nlargest

from solvers.descent.kinship import Kinship
from solvers.objective.terms import Objective

MOST_TIES = 20_000
# A group joins none over so many times its size: a counter's variables grow with the depth of its tree.
MOST_IMBALANCE = 10

Tree = int | tuple["Tree", "Tree"]
"""A term, or two subtrees."""


def counting_tree(objective: Objective, unit: int) -> Tree:
    """It has each term once for each unit of its weight."""
    units = {
        term: weight // unit for term, weight in sorted(objective.open_terms().items()) if weight >= unit
    }
    trees = [balanced([term] * count) for term, count in units.items()]
    return balanced(join_closest(trees, Kinship(objective, list(units)).ties()))


def balanced(trees: Sequence[Tree]) -> Tree:
    half = len(trees) // 2
    return (balanced(trees[:half]), balanced(trees[half:])) if half else trees[0]


def join_closest(trees: Sequence[Tree], ties: Mapping[tuple[int, int], float]) -> list[Tree]:
    """Average-linkage clustering, which prefers small groups so that the tree stays shallow.

    A group is known by its first member. Those that are left in the end come back in that order.
    """
    groups, sizes = dict(enumerate(trees)), [1] * len(trees)
    links: list[dict[int, float]] = [{} for _ in trees]

    def offer(first: int, second: int) -> tuple[float, int, int]:
        pairs, members = sizes[first] * sizes[second], sizes[first] + sizes[second]
        return -links[first].get(second, 0) / (pairs * members), first, second

    def may_join(first: int, second: int) -> bool:
        smaller, larger = sorted((sizes[first], sizes[second]))
        return first in groups and second in groups and larger <= MOST_IMBALANCE * smaller

    strongest = nlargest(MOST_TIES, ties, key=ties.__getitem__)
    for first, second in strongest:
        links[first][second] = links[second][first] = ties[first, second]
    offers = [offer(*pair) for pair in strongest]
    heapify(offers)
    while offers:
        _, first, second = best = heappop(offers)
        if may_join(first, second) and best == offer(first, second):
            groups[first] = groups[first], groups.pop(second)
            sizes[first] += sizes[second]
            for other, tie in links[second].items():
                del links[other][second]
                if other != first:
                    links[first][other] = links[other][first] = links[first].get(other, 0) + tie
            for other in links[first]:
                heappush(offers, offer(*sorted((first, other))))
    return list(groups.values())
