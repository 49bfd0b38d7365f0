"""Seeded 0-1 programs in the OPB format of the Pseudo-Boolean Competition."""

import random
from collections.abc import Iterable, Sequence

from benchmarks.cases import Case
from benchmarks.structured import grid, priced_sets

Terms = Iterable[tuple[int, int]]
"""Pairs of a coefficient and a variable."""
Row = tuple[Terms, str, int]


def program(name: str, variables: int, objective: Terms, rows: Sequence[Row]) -> Case:
    """Only `min:`, `>=` and `=` are written, which every reader takes."""

    def spelled(terms: Terms) -> str:
        return " ".join(f"{coefficient:+} x{variable}" for coefficient, variable in terms)

    lines = [
        f"* #variable= {variables} #constraint= {len(rows)}",
        f"min: {spelled(objective)} ;",
        *(f"{spelled(terms)} {relation} {degree} ;" for terms, relation, degree in rows),
    ]
    return Case(name, lambda sink: sink.write("".join(f"{line}\n" for line in lines).encode()))


def at_most(sizes: Iterable[int], variables: Iterable[int], capacity: int) -> Row:
    return [(-size, variable) for size, variable in zip(sizes, variables, strict=True)], ">=", -capacity


def one_of(variables: Iterable[int]) -> Row:
    return [(1, variable) for variable in variables], "=", 1


def knapsack(items: int, dimensions: int, seed: int) -> Case:
    """Each capacity is half the sizes' sum, and an item's profit grows with its sizes."""
    rng = random.Random(seed)
    sizes = [[rng.randint(1, 1000) for _ in range(items)] for _ in range(dimensions)]
    profits = [sum(column) // dimensions + rng.randint(1, 500) for column in zip(*sizes, strict=True)]
    objective = [(-profit, item) for item, profit in enumerate(profits, 1)]
    rows = [at_most(row, range(1, items + 1), sum(row) // 2) for row in sizes]
    return program(f"knapsack/n{items}-m{dimensions}-{seed}", items, objective, rows)


def set_partitioning(elements: int, sets: int, seed: int) -> Case:
    prices, holders = priced_sets(elements, sets, seed)
    objective = [(price, chosen) for chosen, price in enumerate(prices, 1)]
    return program(
        f"set partitioning/e{elements}-s{sets}-{seed}", len(prices), objective, [*map(one_of, holders)]
    )


def assignment(size: int, seed: int) -> Case:
    """Match as many agents with jobs, one each."""
    rng = random.Random(seed)
    does = grid(size, size)
    objective = [(rng.randint(1, 100), x) for row in does for x in row]
    rows = [*map(one_of, does), *map(one_of, zip(*does, strict=True))]
    return program(f"assignment/n{size}-{seed}", size * size, objective, rows)


def generalised_assignment(agents: int, jobs: int, seed: int) -> Case:
    """Give each job to one agent, who has room for 80% of an even share of the work."""
    rng = random.Random(seed)
    does = grid(agents, jobs)
    objective = [(rng.randint(10, 50), x) for row in does for x in row]
    rows = [*map(one_of, zip(*does, strict=True))]
    for row in does:
        sizes = [rng.randint(5, 25) for _ in row]
        rows.append(at_most(sizes, row, 4 * sum(sizes) // (5 * agents)))
    return program(f"generalised assignment/a{agents}-j{jobs}-{seed}", agents * jobs, objective, rows)


def ladder(seed: int = 1) -> list[Case]:
    """Four sizes of each family."""
    return [
        *(knapsack(*size, seed) for size in [(100, 1), (1000, 1), (30, 5), (60, 5)]),
        *(set_partitioning(*size, seed) for size in [(40, 400), (50, 800), (60, 1000), (70, 1200)]),
        *(assignment(size, seed) for size in (10, 25, 50, 100)),
        *(generalised_assignment(*size, seed) for size in [(5, 30), (8, 48), (10, 60), (5, 100)]),
    ]
