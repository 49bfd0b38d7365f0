"""Seeded instances that reach the parts of MinSatz which tiny random formulas do not."""

import random
from itertools import combinations

from msformats.formula import HARD


def independent_set(weights, edges, minsat=True):
    units = [(weight, [-vertex if minsat else vertex]) for vertex, weight in enumerate(weights, 1)]
    return units + [(HARD, [-u, -v]) for u, v in edges]


def random_graph(seed, vertices, density, heaviest=1):
    rng = random.Random(seed)
    edges = [pair for pair in combinations(range(1, vertices + 1), 2) if rng.random() < density]
    return [rng.randint(1, heaviest) for _ in range(vertices)], edges


def random_3sat(seed, variables, soft, hard=0, heaviest=1, soft_length=3):
    rng = random.Random(seed)

    def clause(length):
        return [rng.choice([-1, 1]) * variable for variable in rng.sample(range(1, variables + 1), length)]

    clauses = [(rng.randint(1, heaviest), clause(soft_length)) for _ in range(soft)]
    return clauses + [(HARD, clause(3)) for _ in range(hard)]


def side_by_side(*parts):
    """The formulas on disjoint variables, so that their optima add up."""
    clauses, offset = [], 0
    for part in parts:
        clauses += [
            (weight, [x + offset if x > 0 else x - offset for x in clause]) for weight, clause in part
        ]
        offset += max((abs(x) for _, clause in part for x in clause), default=0)
    return clauses


HARDER = {
    "graph": independent_set(*random_graph(1, 110, 0.2)),
    "weighted graph": independent_set(*random_graph(1, 90, 0.2, 50)),
    "3-SAT": random_3sat(1, 45, 190),
    "hard clauses": random_3sat(1, 40, 120, 60, heaviest=9),
    "components": side_by_side(random_3sat(1, 35, 150), random_3sat(2, 36, 155)),
}
