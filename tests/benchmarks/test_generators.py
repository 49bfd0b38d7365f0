"""The generated encodings against optima found in each problem's own terms."""

from io import BytesIO
from itertools import combinations, product

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from benchmarks import structured


def text(case):
    case.write(sink := BytesIO())
    return sink.getvalue().decode()


def optimum(case):
    with RC2(WCNF(from_string=text(case))) as solver:
        solver.compute()
        return solver.cost


def subsets(items):
    return (set(chosen) for size in range(1, len(items) + 1) for chosen in combinations(items, size))


def test_min_sum_colouring():
    edges = structured.random_edges(5, 0.6, seed=1)
    proper = (c for c in product(range(1, 6), repeat=5) if all(c[x] != c[y] for x, y in edges))
    assert optimum(structured.min_sum_colouring(5, 0.6, seed=1)) == min(map(sum, proper))


def test_facility_location():
    opening, serving = structured.facility_prices(3, 5, seed=1)
    costs = (
        sum(opening[site] for site in sites) + sum(min(row[site] for site in sites) for row in serving)
        for sites in subsets(range(3))
    )
    assert optimum(structured.facility_location(3, 5, seed=1)) == min(costs)


def test_set_partitioning():
    prices, holders = structured.priced_sets(7, 12, seed=1)
    partitions = (s for s in subsets(range(1, 13)) if all(len(s.intersection(row)) == 1 for row in holders))
    least = min(sum(prices[number - 1] for number in chosen) for chosen in partitions)
    assert optimum(structured.set_partitioning(7, 12, seed=1)) == least


def test_weighted_csp():
    case = structured.weighted_csp(4, 3, 5, 0.9, seed=1)
    formula = WCNF(from_string=text(case))
    assert len(formula.soft) == 5 * 8
    costs = (
        sum(
            weight for (x, y), weight in zip(formula.soft, formula.wght, strict=True) if {-x, -y} <= {*values}
        )
        for values in product(*structured.grid(4, 3))
    )
    assert optimum(case) == min(costs) > 0
