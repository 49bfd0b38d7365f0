"""What one program did on one instance, and the CSV file that keeps it across interruptions."""

import csv
import io
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields
from decimal import Decimal
from enum import StrEnum
from pathlib import Path
from threading import Lock
from typing import Any

from msformats.output import replacing

UNSATISFIABLE = Decimal("Infinity")


class Status(StrEnum):
    SOLVED = "solved"
    UNSOLVED = "unsolved"
    FAILED = "failed"
    REJECTED = "rejected"


@dataclass(frozen=True, kw_only=True)
class Run:
    """A run that writes a certificate is solved only if the checker verified it."""

    instance: str = ""
    instance_megabytes: float = 0
    program: str = ""
    limit: float = 0
    status: Status
    value: Decimal | None = None
    """The optimum, in the problem's own terms, if the run claims one."""
    seconds: float
    megabytes: float
    check_seconds: float = 0
    check_megabytes: float = 0
    certificate_megabytes: float = 0
    lower: Decimal | None = None
    upper: Decimal | None = None
    """The verified bounds of an unfinished certificate. A native peer's `upper` is its model's cost."""
    counts: dict[str, int] = field(default_factory=dict)
    note: str = ""

    @property
    def solved(self) -> bool:
        return self.status == Status.SOLVED


COLUMNS = [column.name for column in fields(Run)]
PARSERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(COLUMNS, float),
    **dict.fromkeys(["instance", "program", "note"], str),
    **dict.fromkeys(["value", "lower", "upper"], lambda text: Decimal(text) if text else None),
    "status": Status,
    "counts": json.loads,
}


class Journal:
    """Every finished run is appended at once, so an interruption loses only those under way."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = Lock()
        self.runs = {(run.instance, run.program): run for run in self._load()}
        self.forget(lambda _: False)

    def _load(self) -> list[Run]:
        text = self._path.read_text() if self._path.exists() else ""
        whole_lines = text[: text.rfind("\n") + 1]
        return [
            Run(**{column: PARSERS[column](row[column]) for column in COLUMNS})
            for row in csv.DictReader(io.StringIO(whole_lines))
        ]

    def forget(self, unwanted: Callable[[Run], bool]) -> None:
        self.runs = {key: run for key, run in self.runs.items() if not unwanted(run)}
        with replacing(self._path) as sink:
            sink.write(_lines([COLUMNS, *map(_cells, self.runs.values())]).encode())

    def add(self, run: Run) -> None:
        with self._lock, self._path.open("a") as file:
            file.write(_lines([_cells(run)]))
            self.runs[run.instance, run.program] = run


def _cells(run: Run) -> list[object]:
    cells = vars(run) | {"counts": json.dumps(run.counts)}
    return [round(cell, 6) if isinstance(cell, float) else cell for cell in map(cells.get, COLUMNS)]


def _lines(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
