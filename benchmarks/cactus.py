"""The cactus plot: how many instances each program finishes within a given time."""

from collections.abc import Mapping, Sequence
from pathlib import Path


def draw(path: Path, times: Mapping[str, Sequence[float]], limit: float) -> None:
    """`times` has each program's seconds on the instances that it solved."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    end = max([limit, *(max(seconds) for seconds in times.values() if seconds)])
    for name, seconds in times.items():
        if seconds:
            counts = [*range(len(seconds) + 1), len(seconds)]
            axes.step(
                [min(seconds), *sorted(seconds), end], counts, where="post", label=f"{name} ({len(seconds)})"
            )
    axes.set(xscale="log", xlabel="seconds for one instance", ylabel="instances finished")
    axes.set_xlim(right=end)
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, steps=(1, 2, 5, 10)))
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    if axes.lines:
        axes.legend(loc="lower right", frameon=False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "cactus"}):
        figure.savefig(path, metadata={"Date": None})
