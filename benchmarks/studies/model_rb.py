"""RB(2, n, 0.8, 3, p) across its threshold: satisfiability, the cost of each encoding, and the backbone.

The solver is PySAT's MiniSat 2.2. It has no preprocessing that could turn one encoding into another.
"""

from collections.abc import Callable, Sequence
from statistics import fmean, median

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pysat.solvers import Minisat22

from benchmarks.studies.common import panels
from benchmarks.studies.study import Row, Study, curve, grid, grouped
from msgen import ModelRB
from msgen.csp import ENCODINGS

ALPHA, R = 0.8, 3
SIZES = (10, 15, 20, 25, 30)
# At 30 variables the log encoding takes far longer than all the rest.
CSPS_BY_SIZE = {20: 25, 25: 25, 30: 3}
TIGHTNESS = (0.16, 0.18, 0.20, 0.21, 0.22, 0.23, 0.24, 0.25, 0.27, 0.30)
CRITICAL_P = ModelRB(n=2, alpha=ALPHA, r=R, p=0).critical_p


def draw_csp(n: int, p: float, seed: int, *, forced: bool) -> ModelRB:
    return ModelRB(n=n, alpha=ALPHA, r=R, p=p, forced=forced, seed=seed)


def solver_for(csp: ModelRB, encoding: str) -> Minisat22:
    return Minisat22(bootstrap_with=(literals for _, literals in csp.encode(encoding)))


def measure_satisfiability(n: int, p: float, seed: int) -> Row:
    with solver_for(draw_csp(n, p, seed, forced=False), "direct") as solver:
        return {"satisfiable": int(solver.solve())}


def measure_cost(n: int, forced: int, p: float, seed: int) -> Row:
    """The conflicts that each encoding of one CSP takes."""
    conflicts = {}
    for encoding in ENCODINGS:
        with solver_for(draw_csp(n, p, seed, forced=bool(forced)), encoding) as solver:
            solver.solve()
            conflicts[encoding] = solver.accum_stats()["conflicts"]
    return conflicts


def measure_backbone(n: int, p: float, seed: int) -> Row:
    """The share of a forced CSP's variables that have one value in all solutions."""
    csp = draw_csp(n, p, seed, forced=True)
    assert csp.planted is not None
    frozen = {variable * csp.domain_size + value + 1 for variable, value in enumerate(csp.planted)}
    with solver_for(csp, "direct") as solver:
        # Ask for a solution that differs in a variable still thought frozen, until there is none.
        while frozen:
            solver.add_clause([-literal for literal in sorted(frozen)])
            if not solver.solve():
                break
            frozen &= set(solver.get_model())
    return {"backbone": round(len(frozen) / n, 4)}


def plot_against_tightness(
    axes: Axes, rows: Sequence[Row], column: str, average: Callable[[list[float]], float], label: str
) -> None:
    """The rows have one n. Each p is drawn as the share of tuples that it forbids after rounding."""
    tightness, averages = curve(rows, "p", column, average)
    csps = [draw_csp(rows[0]["n"], p, 0, forced=False) for p in tightness]
    rounded = [csp.forbidden_count / csp.domain_size**2 for csp in csps]
    axes.plot(rounded, averages, marker="o", markersize=4, label=label)


def mark_threshold(axes: Axes) -> None:
    axes.axvline(CRITICAL_P, color="black", linestyle=":", label=f"$p_{{cr}}$ = {CRITICAL_P:.3f}")
    axes.set_xlabel("p, the share of forbidden tuples")
    axes.locator_params(axis="x", nbins=10, steps=[2])


def draw_shares(rows: Sequence[Row], column: str, title: str, label: str) -> Figure:
    figure, (axes,) = panels(1, title)
    for n, group in grouped(rows, "n").items():
        plot_against_tightness(axes, group, column, fmean, f"n = {n}")
    mark_threshold(axes)
    axes.set_ylabel(label)
    axes.legend()
    return figure


def draw_satisfiability(rows: Sequence[Row]) -> Figure:
    return draw_shares(rows, "satisfiable", f"RB(2, n, {ALPHA}, {R}, p)", "share of satisfiable instances")


def draw_backbone(rows: Sequence[Row]) -> Figure:
    return draw_shares(rows, "backbone", f"Forced RB(2, n, {ALPHA}, {R}, p)", "mean backbone share")


def draw_cost(rows: Sequence[Row]) -> Figure:
    groups = [
        group for of_kind in grouped(rows, "forced").values() for group in grouped(of_kind, "n").values()
    ]
    figure, row = panels(len(groups), f"MiniSat on RB(2, n, {ALPHA}, {R}, p)", lines=2)
    for axes, group in zip(row, groups, strict=True):
        for encoding in ENCODINGS:
            plot_against_tightness(axes, group, encoding, median, encoding)
        mark_threshold(axes)
        kind = ", forced" if group[0]["forced"] else ""
        axes.set(title=f"n = {group[0]['n']}{kind}", yscale="log")
    row[0].set_ylabel("median conflicts")
    row[0].legend(loc="lower right")
    return figure


SATISFIABILITY = Study(
    "rb-satisfiability",
    grid(n=SIZES, p=TIGHTNESS, seed=range(50)),
    measure_satisfiability,
    draw_satisfiability,
)
COST_TRIALS = [
    trial
    for n, count in CSPS_BY_SIZE.items()
    for trial in grid(n=[n], forced=(0, 1), p=TIGHTNESS, seed=range(count))
]
COST = Study("rb-cost", COST_TRIALS, measure_cost, draw_cost)
BACKBONE = Study("rb-backbone", grid(n=SIZES, p=TIGHTNESS, seed=range(50)), measure_backbone, draw_backbone)
