"""The checker's own reader of linear OPB, the format of the Pseudo-Boolean Competition."""

from __future__ import annotations

import re

from mschecker.constraints import RELATIONS, add_constraint, coefficient_of, require_short
from mschecker.faults import EXPECTED, Fault, InputError, fault, require, with_colours_named
from mschecker.limits import MAX_SUM, MAX_VARIABLE
from mschecker.objective import Objective
from mschecker.text import Text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from mschecker.interface import Instance, Warn

# Blanks may be left out wherever no two tokens could run together. The last choice is no token of OPB.
TOKEN = re.compile(rb"[+-]?[0-9]+(?![^\s;<>=+x~-])|~?x[0-9]+(?![^\s;<>=+-])|[<>]?=|;|min:|max:|\S+")
LITERAL = re.compile(rb"(~?)x([0-9]+)")
COUNTS = rb"\s*\*\s*#variable=\s*([0-9]{1,20})\s+#constraint=\s*([0-9]{1,20})"
GOALS = (b"min:", b"max:")


class OpbReader:
    def __init__(self, text: Text, instance: Instance) -> None:
        self.text, self.instance = text, instance
        instance.objective = Objective(is_opb=True)
        self.statement_line = 0  # Where the open statement began, or 0 between statements.
        self.has_objective = self.in_objective = False
        self.constraints = 0
        self.take: Callable[[bytes], None] = self.take_coefficient
        self.terms: list[tuple[int, int]] = []
        self.number = 0  # The last coefficient, or the degree.
        self.relation = b""

    def read(self, warn: Warn) -> None:
        text, line = self.text, b""
        try:
            while text.has_more():
                if not self.statement_line:
                    self.constraints += self.instance.take_plain_constraints(text)
                self.take_line(line := text.take_line())
                line = b""
        except Fault as error:
            raise InputError(text.name, text.line, with_colours_named(error, line)) from None
        if self.statement_line:
            raise InputError(text.name, self.statement_line, "the statement has no `;`: is the file cut off?")
        for warning in self.warnings():
            warn(f"{text.name}:1: warning: {warning}")

    def take_line(self, line: bytes) -> None:
        for token in TOKEN.findall(line.lower()):
            if not self.statement_line:
                if token.startswith(b"*"):
                    return
                self.statement_line = self.text.line
                if token in GOALS:
                    self.open_objective(token)
                    continue
            self.take(token)

    def open_objective(self, goal: bytes) -> None:
        first = not self.has_objective and not self.constraints
        require(first, "an objective after the start: are two files joined?")
        self.has_objective = self.in_objective = True
        self.instance.objective.maximise = goal == b"max:"

    def take_coefficient(self, token: bytes) -> None:
        if self.in_objective and token == b";":
            self.in_objective, self.statement_line = False, 0
        elif not self.in_objective and token in RELATIONS:
            self.relation, self.take = token, self.take_degree
        elif token.startswith((b"soft:", b"[")):
            raise Fault("this is WBO: soft constraints are not read, so move them to the objective")
        elif LITERAL.fullmatch(token):
            raise fault("{} has no coefficient: products of variables are not read, only linear terms", token)
        else:
            ending = "the `;` that ends the objective" if self.in_objective else "one of >=, <= and ="
            self.number = coefficient_of(token, f"an integer coefficient, or {ending}")
            self.take = self.take_literal

    def take_literal(self, token: bytes) -> None:
        require_short(token)
        if not (match := LITERAL.fullmatch(token)):
            raise fault(EXPECTED, "a literal such as x1 or ~x1", token)
        variable = int(match[2])
        require(1 <= variable <= MAX_VARIABLE, f"{{}} is not one of x1 to x{MAX_VARIABLE}", token)
        literal = -variable if match[1] else variable
        if self.in_objective:
            self.add_soft_unit(-self.number if self.instance.objective.maximise else self.number, literal)
        else:
            self.terms.append((self.number, literal))
        self.take = self.take_coefficient

    def add_soft_unit(self, coefficient: int, literal: int) -> None:
        """The clause is false when the term has the greater of its two values."""
        instance = self.instance
        too_heavy = "the objective's coefficients sum to 2^64 - 1 or more in size"
        require(instance.total + abs(coefficient) <= MAX_SUM, too_heavy)
        instance.objective.offset += min(coefficient, 0)
        instance.open(abs(coefficient), self.text.line)
        instance.push(literal if coefficient < 0 else -literal)
        instance.close(self.text.line)

    def take_degree(self, token: bytes) -> None:
        self.number, self.take = coefficient_of(token, "the degree, an integer"), self.take_semicolon

    def take_semicolon(self, token: bytes) -> None:
        require(token == b";", EXPECTED, "`;`", token)
        add_constraint(self.instance, self.terms, self.relation, self.number)
        self.constraints += 1
        self.terms, self.statement_line, self.take = [], 0, self.take_coefficient

    def warnings(self) -> list[str]:
        found, used = [], self.instance.variables
        if counts := re.match(COUNTS, self.text.opening):
            variables, constraints = map(int, counts.groups())
            if constraints != self.constraints:
                found.append(
                    f"the header says {constraints} constraints, but the file has {self.constraints}"
                )
            if variables < used:
                found.append(f"the header says {variables} variables, but the file has {used}")
        return found
