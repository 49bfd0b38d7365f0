"""Instances with inequalities are shrunk as text.

A formula keeps them in a normal form, with no `=`, `<=` or negative coefficient, where a fault may well lie.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from msaudit.verify.files import word_lines
from msaudit.verify.shrink import ListShrinker

OPB_TERM = r"[+-]?[0-9]+\s*~?x[0-9]+\s*"
WCNF_TERM = r"(?<= )(?:-?[0-9]+\*)?-?[1-9][0-9]* "


class StatementShrinker(ListShrinker[str]):
    """Takes away constraints, clauses and the objective, and then their terms."""

    def __init__(self, source: Path | bytes, name: str, is_opb: bool, fails: Callable[[bytes], bool]) -> None:
        lines = [" ".join(words) for words in word_lines(source, name) if words[0][0] != "*"]
        self._is_opb = is_opb
        self._header = lines.pop(0).split() if lines and lines[0].startswith("p ") else None
        if is_opb:
            lines = [f"{statement.strip()} ;" for statement in " ".join(lines).split(";")[:-1]]
        super().__init__(lines, lambda statements: fails(self._text(statements)))

    def _simpler(self, part: str) -> Iterator[str]:
        terms = list(re.finditer(OPB_TERM if self._is_opb else WCNF_TERM, part))
        if len(terms) > 1:
            yield from (part[: term.start()] + part[term.end() :] for term in terms)

    def _text(self, statements: list[str]) -> bytes:
        head = []
        if self._is_opb:
            variables = max(map(int, re.findall("x([0-9]+)", " ".join(statements))), default=0)
            constraints = sum("=" in statement for statement in statements)
            head = [f"* #variable= {variables} #constraint= {constraints}"]
        elif self._header is not None:
            head = [" ".join([*self._header[:3], str(len(statements)), *self._header[4:]])]
        return "".join(f"{line}\n" for line in head + statements).encode()
