"""The generated encodings against optima found in each problem's own terms."""

from io import BytesIO
from itertools import combinations, permutations, product

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from benchmarks import linear, linear_peers, structured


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


def feasible_points(case):
    program = linear_peers.from_opb(text(case))
    return {
        bits: program.value(bits)
        for bits in product((0, 1), repeat=program.variables)
        if all(sum(c * bits[x] for x, c in terms.items()) >= degree for terms, degree in program.rows)
    }


def test_both_encodings_of_set_partitioning_agree():
    least = min(feasible_points(linear.set_partitioning(7, 12, seed=1)).values())
    assert least == optimum(structured.set_partitioning(7, 12, seed=1))


def test_the_assignments_are_the_permutations():
    matrices = {tuple(int(job == x) for job in jobs for x in range(3)) for jobs in permutations(range(3))}
    assert feasible_points(linear.assignment(3, seed=1)).keys() == matrices


def test_a_knapsack_takes_no_item_but_not_all():
    values = feasible_points(linear.knapsack(8, 2, seed=1))
    assert values[(0,) * 8] == 0 > min(values.values())
    assert (1,) * 8 not in values
