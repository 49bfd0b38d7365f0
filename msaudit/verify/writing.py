"""Instances as text, with each clause's literals as they were given: a fault may lie in a repeated one."""

from collections.abc import Iterable, Iterator
from itertools import chain, repeat
from pathlib import Path

from msaudit.verify.corner_cases import Clause
from msaudit.verify.files import first_words, word_lines
from msformats.formula import HARD, Formula


def header_of(source: Path | bytes, name: str) -> str | None:
    """The word after `p`, if the instance has such a line."""
    words = first_words(source, name)
    return words[1] if words[:1] == ["p"] and len(words) > 1 else None


def clauses_as_written(formula: Formula, source: Path | bytes, name: str) -> Iterator[Clause]:
    """The formula's clauses are sorted sets. Where a line of its file is that set, the line is taken."""
    first_literal = 0 if header_of(source, name) == "cnf" else 1
    lines = (words[first_literal:-1] for words in word_lines(source, name) if words[0] != "p")
    for (weight, literals), words in zip(formula, chain(lines, repeat([])), strict=False):
        is_same = set(words) == set(map(str, literals))
        yield weight, tuple(map(int, words)) if is_same else literals


def wcnf_bytes(clauses: list[Clause], header: str | None = None) -> bytes:
    """In the format of 2022, or under a header of `wcnf` or `cnf`."""
    return b"".join(wcnf_lines(clauses, Formula(clauses), header))


def wcnf_lines(clauses: Iterable[Clause], formula: Formula, header: str | None) -> Iterator[bytes]:
    """The clauses are those of `formula`, from which the header is counted."""
    top = 1 + sum(weight for weight in map(formula.weight, range(len(formula))) if weight != HARD)
    if header is not None:
        counts = f"{max(formula.variables, formula.declared_variables)} {len(formula)}"
        yield (f"p cnf {counts}\n" if header == "cnf" else f"p wcnf {counts} {top}\n").encode()
    hard = "h" if header is None else top
    for weight, literals in clauses:
        start = [] if header == "cnf" else [hard if weight == HARD else weight]
        yield " ".join(map(str, [*start, *literals, "0\n"])).encode()
