"""Seeded problems of operations research and constraint programming, in their usual WCNF encodings.

They have many hard clauses and a cost on few literals, which random k-SAT does not.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import dist

from benchmarks.cases import Case
from benchmarks.generated import Clause, formula
from msformats.formula import HARD


def exactly_one(literals: Sequence[int]) -> Iterator[Clause]:
    yield HARD, literals
    yield from ((HARD, [-one, -other]) for one, other in combinations(literals, 2))


def grid(rows: int, columns: int, after: int = 0) -> list[range]:
    """A variable for each cell, numbered by rows from `after` + 1."""
    return [range(after + row * columns + 1, after + (row + 1) * columns + 1) for row in range(rows)]


def random_edges(vertices: int, density: float, seed: int) -> list[tuple[int, int]]:
    rng = random.Random(seed)
    return [pair for pair in combinations(range(vertices), 2) if rng.random() < density]


def min_sum_colouring(vertices: int, density: float, seed: int) -> Case:
    """Colour a random graph with 1, 2, … so that neighbours differ and the colours' sum is least."""
    edges = random_edges(vertices, density, seed)
    colours = 1 + max(sum(vertex in edge for edge in edges) for vertex in range(vertices))
    has_colour = grid(vertices, colours)
    clauses = [clause for row in has_colour for clause in exactly_one(row)]
    for one, other in edges:
        clauses += [(HARD, [-x, -y]) for x, y in zip(has_colour[one], has_colour[other], strict=True)]
    clauses += [(colour, [-x]) for row in has_colour for colour, x in enumerate(row, 1)]
    return formula(f"min-sum colouring/n{vertices}-d{density}-{seed}", clauses)


def facility_prices(facilities: int, customers: int, seed: int) -> tuple[list[int], list[list[int]]]:
    """What it costs to open each facility, and to serve each customer from each: their distance."""
    rng = random.Random(seed)
    places = [(rng.randrange(1000), rng.randrange(1000)) for _ in range(facilities + customers)]
    serving = [[1 + round(dist(home, site)) for site in places[:facilities]] for home in places[facilities:]]
    return [rng.randint(500, 1500) for _ in range(facilities)], serving


def facility_location(facilities: int, customers: int, seed: int) -> Case:
    """Open some facilities, which have no capacity, and serve each customer from one of them."""
    opening, serving = facility_prices(facilities, customers, seed)
    clauses: list[Clause] = [(price, [-is_open]) for is_open, price in enumerate(opening, 1)]
    for row, prices in zip(grid(customers, facilities, after=facilities), serving, strict=True):
        clauses += exactly_one(row)
        clauses += [(HARD, [-serves, is_open]) for is_open, serves in enumerate(row, 1)]
        clauses += [(price, [-serves]) for serves, price in zip(row, prices, strict=True)]
    return formula(f"facility location/f{facilities}-c{customers}-{seed}", clauses)


def priced_sets(elements: int, sets: int, seed: int) -> tuple[list[int], list[list[int]]]:
    """The price of each set, and for each element the sets that hold it, numbered from 1.

    Sets have up to 8 elements, and the price grows with the size. One partition is planted among them.
    """
    rng = random.Random(seed)
    unplaced, members = rng.sample(range(elements), elements), []
    while unplaced:
        size = rng.randint(2, 8)
        members.append(unplaced[:size])
        del unplaced[:size]
    members += [
        rng.sample(range(elements), min(rng.randint(2, 8), elements)) for _ in range(len(members), sets)
    ]
    rng.shuffle(members)
    holders: list[list[int]] = [[] for _ in range(elements)]
    for number, chosen in enumerate(members, 1):
        for element in chosen:
            holders[element].append(number)
    return [rng.randint(20, 100) * len(chosen) for chosen in members], holders


def set_partitioning(elements: int, sets: int, seed: int) -> Case:
    """Choose sets, as cheaply as possible, so that each element is in exactly one."""
    prices, holders = priced_sets(elements, sets, seed)
    once = dict.fromkeys(tuple(literals) for row in holders for _, literals in exactly_one(row))
    clauses: list[Clause] = [(HARD, literals) for literals in once]
    clauses += [(price, [-chosen]) for chosen, price in enumerate(prices, 1)]
    return formula(f"set partitioning/e{elements}-s{sets}-{seed}", clauses)


def weighted_csp(variables: int, values: int, constraints: int, tightness: float, seed: int) -> Case:
    """Binary cost functions, in which a share `tightness` of the pairs of values cost from 1 to 10."""
    rng = random.Random(seed)
    has_value = grid(variables, values)
    clauses = [clause for row in has_value for clause in exactly_one(row)]
    for one, other in rng.sample(list(combinations(has_value, 2)), constraints):
        costly = rng.sample(list(product(one, other)), round(tightness * values**2))
        clauses += [(rng.randint(1, 10), [-x, -y]) for x, y in costly]
    return formula(f"weighted CSP/v{variables}-d{values}-c{constraints}-t{tightness}-{seed}", clauses)


def ladder(seed: int = 1) -> list[Case]:
    """Three sizes of each family."""
    return [
        *(min_sum_colouring(*size, seed) for size in [(20, 0.4), (30, 0.3), (45, 0.2)]),
        *(facility_location(*size, seed) for size in [(15, 40), (30, 60), (50, 100)]),
        *(set_partitioning(*size, seed) for size in [(40, 400), (50, 800), (70, 1200)]),
        *(weighted_csp(*size, seed) for size in [(20, 5, 80, 0.6), (25, 8, 75, 0.7), (32, 10, 80, 0.8)]),
    ]
