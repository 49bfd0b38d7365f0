"""Seeded instances that are too large for brute force, and reach the cuts and the counters."""

import random
from itertools import combinations

from msformats.formula import HARD
from tests.cores.test_engine import auction, industrial, set_cover, signed


def colouring(seed, vertices=11, colours=5):
    """The least sum of colours."""
    rng = random.Random(seed)
    choices = [range(vertex * colours + 1, (vertex + 1) * colours + 1) for vertex in range(vertices)]
    clauses = [(HARD, list(row)) for row in choices]
    for one, other in combinations(choices, 2):
        if rng.random() < 0.35:
            clauses += [(HARD, [-x, -y]) for x, y in zip(one, other, strict=True)]
    return clauses + [(colour, [-x]) for row in choices for colour, x in enumerate(row, 1)]


def max_one(seed, variables=40):
    rng = random.Random(seed)
    hard = [(HARD, signed(rng, variables, 3)) for _ in range(3 * variables)]
    return hard + [(1, [variable]) for variable in range(1, variables + 1)]


def odd_cycles(seed, vertices=25):
    """A weighted vertex cover of a sparse graph, with weights past what a double holds."""
    rng = random.Random(seed)
    edges = [(HARD, rng.sample(range(1, vertices + 1), 2)) for _ in range(2 * vertices)]
    return edges + [(2**58 + rng.randint(0, 3), [-vertex]) for vertex in range(1, vertices + 1)]


FAMILIES = [industrial, set_cover, auction, colouring, max_one, odd_cycles]
