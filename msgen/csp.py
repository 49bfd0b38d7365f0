"""Constraint satisfaction problems as clauses: the direct, support and log encodings, and the way back.

Each has domain clauses, which make a variable take exactly one value, and constraint clauses. In the
Max-CSP form the first are hard and the second soft, and a violated constraint falsifies exactly one
clause. For that, the support encoding keeps only one of a constraint's two directions.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import comb
from typing import NamedTuple

from msformats.formula import Formula
from msgen.batches import ValueCoder
from msgen.instance import Instance, spans
from msgen.limits import require, require_readable

ENCODINGS = ("direct", "support", "log")


class Constraint(NamedTuple):
    scope: Sequence[int]
    forbidden: Callable[[], Iterable[Sequence[int]]]
    """Gives the forbidden tuples in blocks, each tuple as a number whose digits are its values."""


@dataclass(frozen=True)
class Csp:
    """Variables and values count from 0. All constraints have the same arity and forbid as many tuples."""

    variables: int
    values: int
    arity: int
    constraint_count: int
    forbidden_count: int
    constraints: Callable[[], Iterable[Constraint]]


class Encoder:
    def __init__(self, csp: Csp, encoding: str) -> None:
        require(encoding in ENCODINGS, f"the encoding must be direct, support or log, not {encoding!r}")
        require(encoding != "support" or csp.arity == 2, f"the support encoding needs k = 2, not {csp.arity}")
        self.csp = csp
        self.by_support = encoding == "support"
        self.coder = ValueCoder(csp.values, binary=encoding == "log")
        self.booleans = csp.variables * self.coder.width
        self.unused_codes = range(csp.values, 2**self.coder.width) if self.coder.binary else range(0)

    def instance(self, comments: Iterable[str], *, maxsat: bool) -> Instance:
        clauses = self.clause_count(maxsat=maxsat)
        require_readable(self.booleans, clauses)

        def batches() -> Iterator[Formula]:
            for variable in range(self.csp.variables):
                yield from self.domain_clauses(variable)
            for constraint in self.csp.constraints():
                yield from self.constraint_clauses(constraint, maxsat=maxsat)

        return Instance(tuple(comments), batches, None if maxsat else (self.booleans, clauses))

    def clause_count(self, *, maxsat: bool) -> int:
        csp = self.csp
        per_variable = len(self.unused_codes) if self.coder.binary else 1 + comb(csp.values, 2)
        per_constraint = csp.values * (1 if maxsat else 2) if self.by_support else csp.forbidden_count
        return csp.variables * per_variable + csp.constraint_count * per_constraint

    def domain_clauses(self, variable: int) -> Iterator[Formula]:
        if self.coder.binary:
            for codes in spans(self.unused_codes, self.coder.width):
                yield self.coder.denials(variable, codes)
        else:
            yield self.coder.at_least_one(variable)
            for value in range(self.csp.values - 1):
                yield self.coder.none_above(variable, value)

    def constraint_clauses(self, constraint: Constraint, *, maxsat: bool) -> Iterator[Formula]:
        if self.by_support:
            first, second = constraint.scope
            yield self.coder.supports(first, second, constraint.forbidden(), 1, transposed=False)
            if not maxsat:
                yield self.coder.supports(second, first, constraint.forbidden(), 1, transposed=True)
        else:
            for block in constraint.forbidden():
                yield self.coder.conflicts(constraint.scope, block, 1)

    def decode(self, model: str | Iterable[int]) -> tuple[int, ...]:
        """The values that a model gives. Boolean variables that it leaves out are false."""
        if isinstance(model, str):
            require(set(model) <= {"0", "1"}, "a model given as text must be a string of 0 and 1")
            model = (boolean for boolean, bit in enumerate(model, 1) if bit == "1")
        offsets: list[list[int]] = [[] for _ in range(self.csp.variables)]
        for literal in set(model):
            if 0 < literal <= self.booleans:
                variable, offset = divmod(literal - 1, self.coder.width)
                offsets[variable].append(offset)
        return tuple(self.value(variable, true_offsets) for variable, true_offsets in enumerate(offsets))

    def value(self, variable: int, true_offsets: list[int]) -> int:
        if self.coder.binary:
            code = sum(1 << bit for bit in true_offsets)
            require(code < self.csp.values, f"the model gives CSP variable {variable} the unused code {code}")
            return code
        require(
            len(true_offsets) == 1, f"the model gives {len(true_offsets)} values to CSP variable {variable}"
        )
        return true_offsets[0]
