"""The instances of a race: the files of a folder or of a survey table, or generated ones."""

import csv
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from pathlib import Path, PurePosixPath
from typing import BinaryIO

import click

from benchmarks.runs import UNSATISFIABLE
from msformats.text import byte_blocks

COMPRESSIONS = {".gz", ".xz", ".bz2"}
FORMULAS = {".cnf", ".wcnf"}
FAMILY_NAMES = {"haplotyping": "cyber-physical"}
"""For a folder that is misnamed where it circulates: its files come from META4ICS."""
NO_FIGURE = ("-", "?", "")


@dataclass(frozen=True)
class Case:
    name: str
    """A relative path, whose folder is the family."""
    write: Callable[[BinaryIO], object]
    """Writes the uncompressed file that every program is given."""
    expected: Decimal | None = None
    survey: Mapping[str, str] = field(default_factory=dict)
    """Its row of a survey table, without the cells that hold no figure."""

    @property
    def family(self) -> str:
        return str(PurePosixPath(self.name).parent)


def files(folder: Path, suffixes: Iterable[str] = FORMULAS) -> list[Case]:
    """The files below a folder, with their optima if an `index.tsv` in or above it lists them."""
    folder, suffixes = folder.resolve(), set(suffixes)
    optima = _index(folder)
    cases = [
        Case(_name(path.relative_to(folder)), partial(_decompress, path), optima.get(path))
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and (path.with_suffix("") if path.suffix in COMPRESSIONS else path).suffix in suffixes
    ]
    if not cases:
        raise click.UsageError(f"{folder} holds no file named *{', *'.join(sorted(suffixes))}")
    return cases


def surveyed(table: Path) -> list[Case]:
    """The files of a table of tab-separated values, whose column `file` is relative to the table."""
    return [
        Case(_name(Path(row["file"])), partial(_decompress, table.parent / row["file"]), _optimum(row), row)
        for row in _rows(table)
    ]


def _rows(table: Path) -> list[dict[str, str]]:
    reader = csv.DictReader(table.read_text().splitlines(), delimiter="\t", restval="")
    if "file" not in (reader.fieldnames or ()):
        raise click.UsageError(f"{table} has no column named file")
    return [{column: cell for column, cell in row.items() if cell not in NO_FIGURE} for row in reader]


def _optimum(row: Mapping[str, str]) -> Decimal | None:
    optimum = row.get("optimum")
    return None if optimum is None else UNSATISFIABLE if optimum == "UNSATISFIABLE" else Decimal(optimum)


def _name(path: Path) -> str:
    return "/".join(FAMILY_NAMES.get(part, part) for part in path.parts)


def _decompress(path: Path, sink: BinaryIO) -> None:
    sink.writelines(byte_blocks(path))


def _index(folder: Path) -> dict[Path, Decimal | None]:
    """The index has a column `file`, relative to itself, and `optimum`, which is `-` where unknown."""
    for place in (folder, *folder.parents):
        if (index := place / "index.tsv").is_file():
            return {place / row["file"]: _optimum(row) for row in _rows(index)}
    return {}
