"""Reads and writes instances: WCNF and CNF, with or without inequalities, and OPB."""

import re
from collections.abc import Callable, Iterable
from typing import IO, TYPE_CHECKING

from msformats.formula import Formula
from msformats.linear import writable_inequalities
from msformats.scanner import clause_lines
from msformats.text import Poll, Source, name_of, peek, text_blocks
from msformats.wcnf_reader import WcnfReader

if TYPE_CHECKING:
    from msformats.opb import OpbReader

CLAUSES_PER_WRITE = 1 << 16
OPENING_BYTES = 4096
# A comment, an objective or a first term. No WCNF file starts with any of them.
OPB_OPENING = rb"(?i)\s*(?:\*|min:|max:|soft:|[+-]?[0-9]+\s*~?x[0-9])"


def read_instance(
    source: Source, warn: Callable[[str], None] | None = None, poll: Poll | None = None
) -> Formula:
    """Raises InputError for a file that is not an instance. `warn` hears of what is legal but suspect."""
    opening, blocks = peek(text_blocks(source, poll), OPENING_BYTES)
    reader = _reader_for(name_of(source), opening)
    try:
        for block in blocks:
            reader.scan(block)
        reader.finish()
    except OverflowError as error:
        reader.refuse(str(error))
    reader.formula.trim()
    if warn is not None:
        for line, doubt in reader.doubts():
            warn(f"{reader.name}:{line}: warning: {doubt}")
    return reader.formula


def _reader_for(name: str, opening: bytes) -> "WcnfReader | OpbReader":
    if not re.match(OPB_OPENING, opening):
        return WcnfReader(name, opening)
    from msformats.opb import OpbReader

    return OpbReader(name, opening)


def write_instance(
    clauses: Formula | Iterable[tuple[int, Iterable[int]]], sink: IO[bytes], comments: Iterable[str] = ()
) -> None:
    """Write WCNF with no header, as the MaxSAT Evaluation has it since 2022, or OPB if it came from OPB."""
    formula = clauses if isinstance(clauses, Formula) else Formula(clauses)
    if formula.is_opb:
        from msformats.opb import write_formula

        write_formula(formula, sink, comments)
        return
    for comment in comments:
        for line in comment.splitlines():
            sink.write(f"c {line}\n".encode(errors="backslashreplace"))
    for start in range(0, len(formula), CLAUSES_PER_WRITE):
        sink.write(clause_lines(formula, start, start + CLAUSES_PER_WRITE))
    for terms, degree in writable_inequalities(formula):
        if all(coefficient == 1 for coefficient, _ in terms):
            words = [str(literal) for _, literal in terms]
        else:
            words = ["w", *(f"{coefficient}*{literal}" for coefficient, literal in terms)]
        sink.write(" ".join(["h", *words, f">= {degree}\n"]).encode())
