"""The instances of a race: the files of a folder, or generated ones."""

import csv
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path, PurePosixPath
from typing import BinaryIO

import click

from benchmarks.runs import UNSATISFIABLE
from msformats.text import byte_blocks

COMPRESSIONS = {".gz", ".xz", ".bz2"}
FORMULAS = {".cnf", ".wcnf"}


@dataclass(frozen=True)
class Case:
    name: str
    """A relative path, whose folder is the family."""
    write: Callable[[BinaryIO], object]
    """Writes the uncompressed file that every program is given."""
    expected: Decimal | None = None

    @property
    def family(self) -> str:
        return str(PurePosixPath(self.name).parent)


def files(folder: Path, suffixes: Iterable[str] = FORMULAS) -> list[Case]:
    """The files below a folder, with their optima if an `index.tsv` in or above it lists them."""
    folder, suffixes = folder.resolve(), set(suffixes)
    optima = _index(folder)
    cases = [
        Case(path.relative_to(folder).as_posix(), partial(_decompress, path), optima.get(path))
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and (path.with_suffix("") if path.suffix in COMPRESSIONS else path).suffix in suffixes
    ]
    if not cases:
        raise click.UsageError(f"{folder} holds no file named *{', *'.join(sorted(suffixes))}")
    return cases


def _decompress(path: Path, sink: BinaryIO) -> None:
    sink.writelines(byte_blocks(path))


def _index(folder: Path) -> dict[Path, Decimal]:
    """The index has a column `file`, relative to itself, and `optimum`, which is `-` where unknown."""
    for place in (folder, *folder.parents):
        if (index := place / "index.tsv").is_file():
            rows = csv.DictReader(index.read_text().splitlines(), delimiter="\t")
            return {
                place / row["file"]: UNSATISFIABLE if optimum == "UNSATISFIABLE" else Decimal(optimum)
                for row in rows
                if (optimum := row.get("optimum", "-")) != "-"
            }
    return {}
