"""Markdown for the manual, and the figures that go in it. A figure with nothing to rest on is NaN."""

import csv
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import isnan, nan
from statistics import geometric_mean

from benchmarks.race import Bench, Entry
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


def figures(*rows: tuple[str, float]) -> str:
    """Each row is what is measured, and the figure."""
    return table(["", "measured"], rows)


def per_file(bench: Bench, heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Write a row for each file as CSV, and return the paragraph that points to it."""

    def plain(value: object) -> object:
        return value if not isinstance(value, float) else None if isnan(value) else round(value, 3)

    with (bench.folder / "files.csv").open("w", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([heading, *([*map(plain, row)] for row in rows)])
    return "[files.csv](files.csv) has a row for each file."


def standings(bench: Bench, entries: Sequence[Entry], ours: str) -> Iterator[str]:
    """How many files of each family each program finishes, and each file's figures."""
    programs = list(dict.fromkeys(name for entry in entries for name in entry.runs))
    others = [name for name in programs if name != ours]

    def finished(group: Sequence[Entry], program: str) -> int | str:
        count, runs = len(solved(group, program)), sum(program in entry.runs for entry in group)
        return count if runs == len(group) else f"{count} of {runs}"

    def row(name: str, group: Sequence[Entry]) -> list[object]:
        missed = sum(not entry.solved_by(ours) and any(map(entry.solved_by, others)) for entry in group)
        return [name, len(group), *(finished(group, program) for program in programs), missed]

    families = grouped(entries) | {"**all**": entries}
    yield table(["family", "files", *programs, "missed"], (row(*family) for family in families.items()))
    yield f"A file counts for {ours} once its certificate is checked. It is missed if only others finish it."
    yield per_file(
        bench,
        [
            "file",
            "optimum",
            "lower",
            "upper",
            "build s",
            "check s",
            "proof MB",
            *(f"{name} s" for name in others),
        ],
        (
            [
                entry.case.name,
                optimum(entry, ours),
                entry.runs[ours].lower,
                entry.runs[ours].upper,
                *proof_columns(entry, ours),
                *(seconds(entry, name) for name in others),
            ]
            for entry in entries
        ),
    )


def against_baseline(entries: Sequence[Entry], ours: str, baseline: str) -> list[tuple[str, float]]:
    """Figures that compare two builds of our commands; none if only one ran."""
    raced = [entry for entry in entries if baseline in entry.runs and ours in entry.runs]
    both = [entry for entry in raced if entry.solved_by(ours, baseline)]
    rows: list[tuple[str, float]] = [
        (f"files that only {baseline} finishes", len(solved(raced, baseline)) - len(both)),
        (f"files that only {ours} finishes", len(solved(raced, ours)) - len(both)),
        (f"time of {ours} over {baseline}, on the {len(both)} both finish", mean_ratio(both, ours, baseline)),
    ]
    if any(run.certificate_megabytes for run in solved(both, baseline)):
        for what, field in (("check time", "check_seconds"), ("certificate bytes", "certificate_megabytes")):
            totals = (sum(getattr(run, field) for run in solved(both, name)) for name in (ours, baseline))
            rows.append((f"total {what} of {ours} over {baseline}", ratio(*totals)))
    return rows if raced else []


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
