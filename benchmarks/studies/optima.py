"""Random 3-SAT at its threshold: do instances with a higher MaxSAT value have a lower MinSAT value?

Both values count satisfied clauses, as in the MinSatz paper (Li, Zhu, Manyà and Simon).
"""

from collections.abc import Sequence
from itertools import combinations
from statistics import fmean

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy.stats import ks_2samp

import msgen
from benchmarks.studies.common import optimum, panels
from benchmarks.studies.study import Row, Study, grouped
from msformats.formula import Formula
from solvers import maxsatz, minsatz

CLAUSES_PER_VARIABLE = 4.26
SMALLEST_GROUP = 5
INSTANCES_BY_SIZE = {40: 400, 60: 400, 80: 1000, 100: 1000, 120: 127}
TRIALS = [{"n": n, "seed": seed} for n, count in INSTANCES_BY_SIZE.items() for seed in range(count)]


def measure(n: int, seed: int) -> Row:
    clauses = round(CLAUSES_PER_VARIABLE * n)
    formula = Formula(msgen.ksat(3, n, clauses, seed=seed))
    return {
        "clauses": clauses,
        "maxsat": clauses - optimum(maxsatz.run, formula),
        "minsat": optimum(minsatz.run, formula, minsat=True),
    }


def minsat_values(rows: Sequence[Row]) -> dict[int, list[int]]:
    """The MinSAT values by MaxSAT value, highest first, without the groups that are too small to test."""
    groups = reversed(grouped(rows, "maxsat").items())
    return {key: [row["minsat"] for row in group] for key, group in groups if len(group) >= SMALLEST_GROUP}


def summarise(rows: Sequence[Row]) -> list[Row]:
    """A two-sided, two-sample Kolmogorov–Smirnov test for each pair of groups of one size."""
    tests = []
    for n, of_size in grouped(rows, "n").items():
        for (higher, first), (lower, second) in combinations(minsat_values(of_size).items(), 2):
            test = ks_2samp(first, second)
            tests.append(
                {"n": n}
                | describe("higher", higher, first)
                | describe("lower", lower, second)
                | {"ks_statistic": round(test.statistic, 3), "p_value": f"{test.pvalue:.2g}"}
            )
    return tests


def describe(group: str, maxsat: int, values: list[int]) -> Row:
    mean = round(fmean(values), 2)
    return {f"{group}_maxsat": maxsat, f"{group}_instances": len(values), f"{group}_mean_minsat": mean}


def draw(rows: Sequence[Row]) -> Figure:
    sizes = grouped(rows, "n")
    figure, row = panels(len(sizes), "Random 3-SAT at the threshold")
    for axes, (n, of_size) in zip(row, sizes.items(), strict=True):
        for maxsat, values in minsat_values(of_size).items():
            axes.ecdf(values, label=f"{maxsat} ({len(values)})")
        axes.set(title=f"{n} variables, {of_size[0]['clauses']} clauses", xlabel="MinSAT value")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.legend(title="MaxSAT value\n(instances)", loc="upper left", fontsize=9, title_fontsize=9)
    row[0].set_ylabel("share with at most this value")
    return figure


OPTIMA = Study("optima", TRIALS, measure, draw, summarise)
