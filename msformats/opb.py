"""Reads and writes linear OPB, the format of the Pseudo-Boolean Competition."""

import re
from collections.abc import Iterable, Iterator
from typing import IO, NoReturn

from msformats.errors import InputError
from msformats.formula import MAX_VARIABLE, Formula
from msformats.linear import Terms, writable_inequalities
from msformats.numerals import DECIMAL, INTEGER
from msformats.opb_scanner import Expected, OpbScanner
from msformats.scanner import MAX_WORD
from msformats.text import COLOUR_CODES, ESCAPE, quoted

COUNTS = rb"\s*\*\s*#variable=\s*([0-9]{1,20})\s+#constraint=\s*([0-9]{1,20})"
LITERAL = r"~?x([0-9]+)"
WANTED = {
    Expected.COEFFICIENT: "a coefficient, or one of >=, <= and =",
    Expected.LITERAL: "a literal such as x1 or ~x1",
    Expected.DEGREE: "the constraint's degree",
    Expected.SEMICOLON: "`;`",
}


class OpbReader(OpbScanner):
    def __init__(self, name: str, opening: bytes) -> None:
        super().__init__()
        self.name = name
        counts = re.match(COUNTS, opening)
        self.declared = None if counts is None else (int(counts[1]), int(counts[2]))

    def finish(self) -> None:
        self.scan(b"\n", last=True)
        if self.expected != Expected.STATEMENT:
            self.refuse("the file is cut off: its last statement does not end in `;`", self.statement_line)
        # The counts are a comment, so no value of theirs is a fault.
        if self.declared is not None and self.declared[0] <= MAX_VARIABLE:
            self.formula.declared_variables = self.declared[0]

    def doubts(self) -> Iterator[tuple[int, str]]:
        if self.declared is None:
            if not self.constraints and not len(self.formula):
                yield 1, "the file has no constraints"
            return
        variables, constraints = self.declared
        if constraints != self.constraints:
            yield 1, f"the header declares {constraints} constraints but the file has {self.constraints}"
        if variables < self.formula.variables:
            yield 1, f"the header declares {variables} variables but the file uses {self.formula.variables}"

    def refuse(self, cause: str, line: int | None = None) -> NoReturn:
        raise InputError(self.name, line or self.line, cause)

    def refuse_token(self, text: bytes) -> NoReturn:
        self.refuse(self.cause(text.split()[0].decode(errors="replace")))

    def cause(self, word: str) -> str:
        token = re.split(r"(?<=.)(?:[;<>=]|(?<!e)[+-])", word)[0]
        wants_number = self.expected in (Expected.COEFFICIENT, Expected.DEGREE)
        if ESCAPE in word:
            return COLOUR_CODES
        if len(token) > MAX_WORD:
            return f"{quoted(token)} is longer than {MAX_WORD} characters"
        if word.startswith(("soft:", "[")):
            return "this is WBO: soft constraints are not read, so move them to the objective"
        if word.startswith(("min:", "max:")):
            return "an objective after the start: are two files joined?"
        if wants_number and (number := re.fullmatch(f"({INTEGER})(?:{LITERAL})?", token)):
            return f"the number {number[1]} is 2^63 or more in size: scale it down"
        if wants_number and re.fullmatch(DECIMAL, token):
            return f"the number {token} is not written as an integer: scale all its neighbours up"
        if literal := re.fullmatch(LITERAL, token):
            if self.expected == Expected.LITERAL:
                return f"the variable x{literal[1]} is not one of x1 to x{MAX_VARIABLE}"
            if self.expected == Expected.COEFFICIENT:
                return f"{token} has no coefficient: products of variables are not read, only linear terms"
        wanted = WANTED[self.expected]
        if self.in_objective and self.expected == Expected.COEFFICIENT:
            wanted = "a coefficient, or the `;` that ends the objective"
        return f"expected {wanted}, not {quoted(word)}"


def write_opb(
    objective: Terms,
    constraints: Iterable[tuple[Terms, str, int]],
    sink: IO[bytes],
    *,
    maximise: bool = False,
    variables: int = 0,
    comments: Iterable[str] = (),
) -> None:
    """A constraint is its terms, a relation and a degree. The header declares at least `variables`."""
    constraints = list(constraints)
    for terms in (objective, *(terms for terms, _, _ in constraints)):
        variables = max([variables, *(abs(literal) for _, literal in terms)])
    head = [f"* #variable= {variables} #constraint= {len(constraints)}\n"]
    head += [f"* {line}\n" for comment in comments for line in comment.splitlines()]
    if objective or maximise:
        head.append(f"{'max' if maximise else 'min'}: {_spelled(objective)};\n")
    sink.write("".join(head).encode(errors="backslashreplace"))
    for terms, relation, degree in constraints:
        sink.write(f"{_spelled(terms)}{relation} {degree} ;\n".encode())


def write_formula(formula: Formula, sink: IO[bytes], comments: Iterable[str]) -> None:
    """Write a formula that was read from OPB, so that it reads back with the same ids and offset."""
    sense = -1 if formula.maximise else 1
    objective = [
        (-sense * weight, literal) if negative else (sense * weight, -literal)
        for (weight, (literal,)), negative in zip(formula, formula.negative_terms, strict=True)
    ]
    constraints = ((terms, ">=", degree) for terms, degree in writable_inequalities(formula))
    declared = formula.declared_variables
    write_opb(objective, constraints, sink, maximise=formula.maximise, variables=declared, comments=comments)


def _spelled(terms: Terms) -> str:
    return "".join(f"{number:+} {'~' * (literal < 0)}x{abs(literal)} " for number, literal in terms)
