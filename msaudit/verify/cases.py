"""What a batch is made of: instances from files, folders and seeds, and the settings they share."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from msaudit.verify.corner_cases import Clause, random_instance
from msaudit.verify.files import first_words, is_compressed, plain_blocks, read_whole
from msaudit.verify.verdict import Fault
from msformats.errors import InputError
from msformats.formula import HARD

T = TypeVar("T")

COMPRESSED_SUFFIXES = (".gz", ".xz", ".bz2")


@dataclass(frozen=True)
class Settings:
    command: tuple[str, ...] | None = None
    minsat: bool = False
    time_limit: float | None = None
    certificates: Path | None = None


@dataclass(frozen=True)
class Case:
    """An instance, with the output to judge unless the solver is to be run. Each is a file or its bytes."""

    index: int
    name: str
    instance: Path | bytes
    output: Path | bytes | None = None
    output_name: str = ""
    default_time_limit: float | None = None
    fault: Fault | None = None
    """How the solver was found wrong on it."""

    @property
    def stem(self) -> str:
        path = Path(self.name)
        stem = (path.with_suffix("") if path.suffix in COMPRESSED_SUFFIXES else path).stem
        return stem[:50].strip("-.") or "instance"

    def in_memory(self) -> "Case":
        """The same case for a machine that cannot see our files."""
        output = None if self.output is None else read_whole(self.output, self.output_name)
        return replace(self, instance=read_whole(self.instance, self.name), output=output)

    def digest(self) -> str:
        """The same under any name and any compression."""
        import hashlib

        digest = hashlib.sha256()
        for block in plain_blocks(self.instance, self.name):
            digest.update(block)
        return digest.hexdigest()

    def plain_file(self, scratch: Path) -> Path:
        """The instance as a file that any solver can open: few of them decompress."""
        if isinstance(self.instance, Path) and not is_compressed(self.instance, self.name):
            return self.instance
        path = scratch / f"{self.stem}.wcnf"
        with path.open("wb") as file:
            file.writelines(plain_blocks(self.instance, self.name))
        return path


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a job that could not be done."""

    reason: str
    unreadable: bool = False


Job = Callable[[Case, Settings, Path], T]
"""Work on one case, with a scratch folder."""

SMALL_TIME_LIMIT = 20.0
"""For instances of our own making, on which a solver that takes this long has hung."""


def source_of(path: str | os.PathLike[str]) -> Path | bytes:
    """A file that can be read again is left where it is. A pipe is read now."""
    name = os.fspath(path)
    if name == "-":
        return b"" if sys.stdin is None else sys.stdin.buffer.read()
    return Path(name) if Path(name).is_file() else read_whole(Path(name), name)


def gather(paths: Iterable[str | os.PathLike[str]], random: int, seed: int) -> list[Case]:
    names = [name for path in paths for name in _instances_in(os.fspath(path))]
    cases = [Case(index, name, source_of(name)) for index, name in enumerate(dict.fromkeys(names))]
    for each in range(seed, seed + random):
        text = wcnf_bytes(random_instance(each))
        cases.append(Case(len(cases), f"random-{each}", text, default_time_limit=SMALL_TIME_LIMIT))
    return cases


def _instances_in(path: str) -> list[str]:
    if path == "-" or not os.path.isdir(path):
        return [path]
    found = sorted(name for name in _files_under(path) if _looks_like_instance(Path(name)))
    if not found:
        raise InputError(path, None, "the folder holds no instance")
    return found


def _files_under(folder: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise InputError(str(error.filename), None, str(error.strerror))

    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (os.path.join(parent, name) for name in files if not name.startswith("."))


def _looks_like_instance(path: Path) -> bool:
    """A file that is named as one counts even if it is damaged, so that it is reported and not skipped."""
    suffix = (path.with_suffix("") if path.suffix in COMPRESSED_SUFFIXES else path).suffix
    if suffix.lower() in (".wcnf", ".cnf"):
        return True
    try:
        words = first_words(path, str(path)) if path.is_file() else []
    except InputError:
        return False
    is_clause = words[-1:] == ["0"] and all(word == "h" or word.lstrip("-").isdigit() for word in words)
    return is_clause or words[:2] in (["p", "wcnf"], ["p", "cnf"])


def wcnf_bytes(clauses: list[Clause], header: str | None = None) -> bytes:
    """Write the literals as they are, in the format of 2022 or under a header of `wcnf` or `cnf`."""
    variables = max((abs(literal) for _, literals in clauses for literal in literals), default=0)
    top = 1 + sum(weight for weight, _ in clauses if weight != HARD)
    lines = []
    if header == "cnf":
        lines.append(f"p cnf {variables} {len(clauses)}")
    elif header == "wcnf":
        lines.append(f"p wcnf {variables} {len(clauses)} {top}")
    hard = "h" if header is None else top
    for weight, literals in clauses:
        start = [] if header == "cnf" else [hard if weight == HARD else weight]
        lines.append(" ".join(map(str, [*start, *literals, 0])))
    return "".join(f"{line}\n" for line in lines).encode()
