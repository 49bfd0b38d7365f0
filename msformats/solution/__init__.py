"""A solver's output: `s`, `o` and `v` lines in every spelling that solvers use, or z3's or toulbar2's own."""

import re
from collections.abc import Iterator
from dataclasses import replace

from msformats.solution.claim import Contradiction, Form, MalformedOutput, Solution
from msformats.solution.standard import StandardReader
from msformats.solution.toulbar2 import Toulbar2Reader
from msformats.solution.z3 import Z3Reader
from msformats.text import Poll, Source, lines_of, name_of, text_blocks

__all__ = ["Contradiction", "Form", "MalformedOutput", "Solution", "read_solution", "without_colours"]

# The sequences of ECMA-48, and the shift-in with which `tput sgr0` ends on some terminals.
TERMINAL_CODE = r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|[ -/]*[0-~])|\x0f"


def read_solution(source: Source, variables: int | None = None, poll: Poll | None = None) -> Solution:
    """Raises MalformedOutput for a line of the answer that makes no sense. Other lines are passed over.

    With `variables`, a longer model is cut there, and a list of literals leaves false all that it skips.
    """
    name = name_of(source)
    standard = StandardReader(name, variables)
    others = Z3Reader(name, variables), Toulbar2Reader(name, variables)
    faults: dict[object, MalformedOutput] = {}
    last_line, finished = "", True

    def blocks() -> Iterator[bytes]:
        nonlocal finished
        for block in text_blocks(source, poll):
            finished = block.endswith(b"\n") if block else finished
            yield block

    number = 0
    for number, printed in enumerate(lines_of(blocks()), 1):
        line = without_colours(printed)
        last_line = line.strip() or last_line
        standard.take(number, line, printed)
        if not standard.recognised:
            for reader in others:
                try:
                    reader.take(number, line)
                except MalformedOutput as fault:
                    faults.setdefault(reader, fault)  # It is mere chatter if standard lines follow.
    if not finished:
        standard.note_unfinished(number)
    for known in (standard, *others):
        if known in faults:
            raise faults[known]
        if known.recognised:
            return replace(known.solution(), last_line=last_line)
    return Solution(last_line=last_line)


def without_colours(text: str) -> str:
    return re.sub(TERMINAL_CODE, "", text) if "\x1b" in text else text
