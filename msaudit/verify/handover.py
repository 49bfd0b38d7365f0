"""The instance as a file that any solver can open, under a path that is mere text to any shell."""

import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from msaudit.verify.cases import INSTANCE_SUFFIXES, Case
from msaudit.verify.files import is_compressed, plain_blocks, word_lines
from msaudit.verify.writing import clauses_as_written, header_of, wcnf_lines
from msformats.errors import InputError
from msformats.formula import Formula
from msformats.spool import writing_temporary

INERT_PATH = r"[A-Za-z0-9_./+-]+"


def suffix_for(case: Case, formula: Formula) -> str:
    """Several solvers tell the format by it."""
    if case.suffix in INSTANCE_SUFFIXES:
        return case.suffix
    if formula.is_opb:
        return ".opb"
    return ".cnf" if header_of(case.instance, case.name) == "cnf" else ".wcnf"


def solver_file(case: Case, formula: Formula, old_format: bool, scratch: Path) -> Path:
    """Few solvers decompress."""
    if old_format and not (case.suffix == ".wcnf" and is_old_format(case)):
        if formula.is_opb or formula.inequality_count:
            raise InputError(case.name, None, "--old-format cannot write inequalities as `p wcnf`")
        clauses = clauses_as_written(formula, case.instance, case.name)
        return _written(scratch / f"{case.stem}.wcnf", wcnf_lines(clauses, formula, "wcnf"))
    if isinstance(case.instance, Path) and not is_compressed(case.instance, case.name):
        return case.instance
    path = scratch / f"{case.stem}{suffix_for(case, formula)}"
    return _written(path, plain_blocks(case.instance, case.name))


def is_old_format(case: Case) -> bool:
    return header_of(case.instance, case.name) == "wcnf" and all(
        words[0] != "h" for words in word_lines(case.instance, case.name)
    )


@contextmanager
def inert_path(path: Path, inert_name: str, scratch: Path) -> Iterator[Path]:
    """The path, or a link to it if it has a character that `sh -c` in the solver's command would act on.

    Either is absolute, and so never looks like an option.
    """
    if _is_inert(path):
        yield path.absolute()
        return
    with writing_temporary():
        folder = tempfile.TemporaryDirectory(dir=scratch.absolute() if _is_inert(scratch) else "/tmp")
    with folder:
        link = Path(folder.name, inert_name)
        with writing_temporary():
            link.symlink_to(path.absolute())
        yield link


def _is_inert(path: Path) -> bool:
    return re.fullmatch(INERT_PATH, str(path.absolute())) is not None


def _written(path: Path, blocks: Iterable[bytes]) -> Path:
    with writing_temporary(path.parent), path.open("wb") as file:
        file.writelines(blocks)
    return path
