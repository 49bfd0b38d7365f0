"""Markdown for the manual, and the figures that go in it. A figure with nothing to rest on is NaN."""

from collections.abc import Callable, Iterable, Sequence
from math import isnan, nan
from statistics import geometric_mean

from benchmarks.race import Entry
from benchmarks.runs import Run

NOTHING = "–"


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The first column is text, and the others align as numbers."""
    lines = [heading, ["---", *["--:"] * (len(heading) - 1)], *([*map(cell, row)] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def cell(value: object) -> str:
    if value is None or (isinstance(value, float) and isnan(value)):
        return NOTHING
    if isinstance(value, float):
        return (
            f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2 if value >= 0.1 or not value else 3}f}"
        )
    return f"{value:,}" if isinstance(value, int) else str(value).replace("|", r"\|")


def targets(*rows: tuple[str, float, str, float]) -> str:
    """Each row is what is measured, the figure, and its target as a relation and a bound."""

    def verdict(figure: float, relation: str, bound: float) -> str:
        met = {"<": figure < bound, "≤": figure <= bound, "≥": figure >= bound, ">": figure > bound}[relation]
        return NOTHING if isnan(figure) else "yes" if met else "no"

    return table(
        ["", "measured", "target", "met"],
        (
            [what, figure, f"{relation} {bound:.3g}", verdict(figure, relation, bound)]
            for what, figure, relation, bound in rows
        ),
    )


def seconds(entry: Entry, program: str) -> float:
    return entry.runs[program].seconds if entry.solved_by(program) else nan


def solved(entries: Iterable[Entry], program: str) -> list[Run]:
    return [entry.runs[program] for entry in entries if entry.solved_by(program)]


def proof_columns(entry: Entry, program: str) -> list[float]:
    """Seconds to build, seconds to check, and the certificate's megabytes."""
    if not entry.solved_by(program):
        return [nan] * 3
    run = entry.runs[program]
    return [run.seconds, run.check_seconds, run.certificate_megabytes]


def optimum(entry: Entry, program: str) -> str | None:
    return f"{entry.runs[program].value:f}" if entry.solved_by(program) else None


def ratio(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else nan


def mean_ratio(entries: Iterable[Entry], program: str, baseline: str) -> float:
    """The geometric mean of one program's time over another's, an unsolved run counting as its limit."""
    return typical(spent(entry.runs[program]) / spent(entry.runs[baseline]) for entry in entries)


def spent(run: Run) -> float:
    return run.seconds if run.solved else run.limit


def typical(figures: Iterable[float]) -> float:
    """The geometric mean."""
    listed = list(figures)
    return geometric_mean(listed) if listed else nan


def check_over_build(runs: Sequence[Run]) -> float:
    return ratio(sum(run.check_seconds for run in runs), sum(run.seconds for run in runs))


def grouped(
    entries: Iterable[Entry], key: Callable[[Entry], str] = lambda entry: entry.case.family
) -> dict[str, list[Entry]]:
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return groups
