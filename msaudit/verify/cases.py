"""What a batch is made of: instances from files, folders and seeds, and the settings they share."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from msaudit.verify.corner_cases import random_instance
from msaudit.verify.files import first_words, plain_blocks, read_whole
from msaudit.verify.verdict import Verdict
from msaudit.verify.workplace import Workplace
from msaudit.verify.writing import wcnf_bytes
from msformats.errors import InputError

T = TypeVar("T")

COMPRESSED_SUFFIXES = (".gz", ".xz", ".bz2")
INSTANCE_SUFFIXES = (".cnf", ".cnf+", ".cnfp", ".opb", ".wcnf", ".wcnf+", ".wcnfp")
SMALL_TIME_LIMIT = 20.0
"""For instances of our own making, on which a solver that takes this long has hung."""


@dataclass(frozen=True)
class Settings:
    command: tuple[str, ...] | None = None
    minsat: bool = False
    time_limit: float | None = None
    certificates: Path | None = None
    strict: bool = False
    old_format: bool = False

    def time_limit_for(self, case: "Case") -> float | None:
        return SMALL_TIME_LIMIT if self.time_limit is None and case.is_ours else self.time_limit


@dataclass(frozen=True)
class Case:
    """An instance, with the output to judge unless the solver is to be run. Each is a file or its bytes."""

    index: int
    name: str
    instance: Path | bytes
    output: Path | bytes | None = None
    output_name: str = ""
    is_ours: bool = False
    """Whether it is a random one of our making."""
    verdict: Verdict | None = None
    """How the solver was found wrong on it."""

    @property
    def stem(self) -> str:
        """For files named after it, with no character that means something to a shell."""
        return re.sub("[^A-Za-z0-9_.+-]", "_", _unpacked(self.name).stem[:50]).strip("-.") or "instance"

    @property
    def suffix(self) -> str:
        return _unpacked(self.name).suffix.lower()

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


@dataclass(frozen=True)
class Lost:
    """In place of the result of a job that failed. Unless an input is unreadable, the fault is ours."""

    reason: str
    unreadable: bool = False


Job = Callable[[Case, Settings, Workplace], T]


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
        cases.append(Case(len(cases), f"random-{each}", text, is_ours=True))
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
    if _unpacked(path.name).suffix.lower() in INSTANCE_SUFFIXES:
        return True
    try:
        words = first_words(path, str(path)) if path.is_file() else []
    except InputError:
        return False
    is_clause = words[-1:] == ["0"] and all(word == "h" or word.lstrip("-").isdigit() for word in words)
    is_opb = words[:2] == ["*", "#variable="] or "".join(words[:1]).startswith(("min:", "max:"))
    return is_clause or is_opb or (words[:1] == ["p"] and "".join(words[1:2]).rstrip("+") in ("wcnf", "cnf"))


def _unpacked(name: str) -> Path:
    path = Path(name)
    return path.with_suffix("") if path.suffix in COMPRESSED_SUFFIXES else path
