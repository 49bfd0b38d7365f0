"""How much of the optimum a random assignment satisfies, and how much the derandomised one does."""

from collections.abc import Sequence
from statistics import fmean

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

import msgen
from benchmarks.studies.common import optimum, panels
from benchmarks.studies.study import Row, Study, curve, grid, grouped
from msformats.formula import Formula
from solvers import maxsatz
from solvers.task import Engine, Task
from solvers.textbook import derandomised, random_assignment

ASSIGNMENTS = 1000
SHARES = {
    "derandomised": "derandomised",
    "best_random": f"best of {ASSIGNMENTS:,} random",
    "mean_random": "mean of random",
}


def satisfied_by(engine: Engine, formula: Formula, seed: int = 0) -> int:
    task = Task(formula, seed=seed)
    engine(task)
    return len(formula) - int(task.upper)


def shares_of_optimum(instance: msgen.Instance) -> Row:
    formula = Formula(instance)
    most = len(formula) - optimum(maxsatz.run, formula)
    random = [satisfied_by(random_assignment.run, formula, seed) for seed in range(ASSIGNMENTS)]
    satisfied = satisfied_by(derandomised.run, formula), max(random), fmean(random)
    shares = {column: round(count / most, 5) for column, count in zip(SHARES, satisfied, strict=True)}
    return {"optimum": most} | shares


def measure_textbook(n: int, m: int, k: int) -> Row:
    return shares_of_optimum(msgen.textbook(0, n, m, k))


def measure_ksat(k: int, n: int, density: int, seed: int) -> Row:
    return shares_of_optimum(msgen.ksat(k, n, density * n, seed=seed))


def draw_textbook(rows: Sequence[Row]) -> Figure:
    figure, (axes,) = panels(1, "The textbook's formulas")
    names = [f"φ(0, {row['n']}, {row['m']}, {row['k']})" for row in rows]
    for (column, label), marker in zip(SHARES.items(), "os^", strict=True):
        axes.plot(names, [row[column] for row in rows], marker, fillstyle="none", markersize=9, label=label)
    axes.margins(x=0.12)
    axes.set_ylabel("share of the optimum")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend(loc="lower right")
    return figure


def draw_ksat(rows: Sequence[Row]) -> Figure:
    by_length = grouped(rows, "k")
    figure, row = panels(len(by_length), f"Random k-SAT with {rows[0]['n']} variables")
    for axes, (k, group) in zip(row, by_length.items(), strict=True):
        for column, label in SHARES.items():
            axes.plot(*curve(group, "density", column, fmean), marker="o", markersize=4, label=label)
        axes.axhline(1 - 2**-k, color="black", linestyle=":", label="guarantee, $1 - 2^{-k}$")
        axes.set(title=f"k = {k}", xlabel="clauses per variable")
        axes.locator_params(axis="x", steps=[2])
    row[0].set_ylabel("mean share of the optimum")
    row[0].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    row[-1].legend(loc="lower right")
    return figure


TEXTBOOK = Study(
    "approximations-textbook",
    [{"n": n, "m": m, "k": k} for n, m, k in ((10, 20, 3), (15, 100, 5), (20, 200, 7), (25, 400, 8))],
    measure_textbook,
    draw_textbook,
)
KSAT = Study(
    "approximations-ksat",
    grid(k=(2, 3), n=[40], density=(1, 2, 4, 6, 8, 12, 16), seed=range(20)),
    measure_ksat,
    draw_ksat,
)
