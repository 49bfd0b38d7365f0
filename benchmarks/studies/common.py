"""The studies' one way to get an optimum, and their one style of figure."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from msformats.formula import Formula
from solvers.task import Engine, Task


def optimum(engine: Engine, formula: Formula, *, minsat: bool = False) -> int:
    task = Task(formula, minsat)
    engine(task)
    if not task.solved:
        raise RuntimeError(f"the engine gave up between {task.lower} and {task.upper}")
    return int(task.upper)


def panels(count: int, title: str, *, share_y: bool = True, lines: int = 1) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(max(6.5, 3.7 * count / lines), 0.6 + 3.3 * lines), layout="constrained")
    figure.suptitle(title)
    row = list(figure.subplots(lines, count // lines, sharey=share_y, squeeze=False).flat)
    for axes in row:
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_axisbelow(True)
        axes.grid(alpha=0.25)
    return figure, row
