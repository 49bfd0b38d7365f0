"""What a study is, and how its trials become a table and a figure."""

import csv
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

Row = dict[str, Any]


@dataclass(frozen=True)
class Study:
    name: str
    trials: Sequence[Row]
    measure: Callable[..., Row]
    """Takes a trial as keywords, and returns the other columns of its row."""
    draw: Callable[[Sequence[Row]], Figure]
    summarise: Callable[[Sequence[Row]], list[Row]] | None = None

    def run(self, jobs: int) -> Iterator[Row]:
        """The rows, in the order of the trials however many jobs there are."""
        row_of = partial(_row, self.measure)
        if jobs == 1:
            yield from map(row_of, self.trials)
        else:
            with ProcessPoolExecutor(jobs) as pool:
                yield from pool.map(row_of, self.trials)

    def without(self, rows: Sequence[Row]) -> "Study":
        """The study of the trials that these rows lack."""
        known = {self.key(row) for row in rows}
        return replace(self, trials=[trial for trial in self.trials if self.key(trial) not in known])

    def key(self, row: Row) -> tuple[Any, ...]:
        return tuple(row[column] for column in self.trials[0])

    def in_order(self, rows: Iterable[Row]) -> list[Row]:
        by_key = {self.key(row): row for row in rows}
        return [by_key[key] for key in map(self.key, self.trials) if key in by_key]

    def table(self, folder: Path) -> Path:
        return folder / f"{self.name}.csv"

    def report(self, folder: Path) -> None:
        """Draw and summarise the table that is in the folder."""
        rows = read_table(self.table(folder))
        self.draw(rows).savefig(folder / f"{self.name}.png", dpi=110, metadata={"Software": None})
        if self.summarise is not None:
            write_table(folder / f"{self.name}-summary.csv", self.summarise(rows))


def _row(measure: Callable[..., Row], trial: Row) -> Row:
    return trial | measure(**trial)


def grid(**columns: Iterable[Any]) -> list[Row]:
    """A trial for each combination of the columns' values."""
    return [dict(zip(columns, values, strict=True)) for values in product(*columns.values())]


def grouped(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    """The rows by their value in a column, ascending."""
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return dict(sorted(groups.items()))


def curve(
    rows: Iterable[Row], x: str, y: str, average: Callable[[list[float]], float]
) -> tuple[list[float], list[float]]:
    groups = grouped(rows, x)
    return list(groups), [average([row[y] for row in group]) for group in groups.values()]


def write_table(path: Path, rows: Sequence[Row]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]) if rows else [], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def read_table(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return [{column: _parsed(text) for column, text in row.items()} for row in csv.DictReader(file)]


def _parsed(text: str) -> int | float | str:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text
