"""What the reference and the kernel each provide. Only the type checker imports this."""

from collections.abc import Callable, Sequence
from typing import Protocol

from mschecker.layout import Layout
from mschecker.objective import Objective
from mschecker.text import Text

Weight = int | float  # An integer, or math.inf for hard.
Numbers = tuple[int, ...]
Terms = Sequence[tuple[int, int]]  # Each is a coefficient and a literal.
# Added or cited, the id and the literals; then a clause's weight, or an inequality's coefficients and degree.
Entry = tuple[bool, int | None, Numbers, Weight] | tuple[bool, int, Numbers, Numbers, int]
Warn = Callable[[str], None]


class Instance(Protocol):
    """The clauses and inequalities as the file has them."""

    variables: int
    total: int  # Of the soft weights.
    objective: Objective
    open_line: int  # Where the clause being read began, or 0 between clauses.

    @property
    def open_weight(self) -> Weight: ...
    @property
    def layout(self) -> Layout: ...
    @property
    def inequalities(self) -> Sequence[tuple[Terms, int]]:
        """Terms with no negative coefficient, and the degree."""

    def open(self, weight: Weight, line: int) -> None: ...
    def push(self, literal: int) -> None: ...
    def close(self, line: int) -> None: ...
    def withdraw(self) -> Numbers:
        """Drop the open clause, and return its literals."""

    def add_inequality(self, terms: Terms, degree: int) -> None:
        """The terms sum to at least the degree. Each number may have either sign."""

    def take_plain_clauses(
        self, text: Text, weighted: bool, top: Weight, tops: set[object], most: int
    ) -> None:
        """A shortcut: take faultless words of WCNF, up to `most` clauses, and note weights ≥ top."""

    def take_plain_constraints(self, text: Text) -> int:
        """A shortcut: take and count any number of faultless OPB constraints, but never a block's end."""

    def __len__(self) -> int: ...
    def clause(self, index: int) -> tuple[Weight, Numbers]: ...
    def listed(self) -> list[tuple[Weight, Numbers]]: ...
    def clause_digests(self) -> tuple[int, int]: ...
    def cost(self, model: bytes, minsat: bool) -> int: ...
    def paid_for(self, model: bytes, minsat: bool) -> list[int]:
        """The indices of the clauses that make up a model's cost."""

    def replay(self, version: int, minsat: bool) -> "Replay":
        """Version 0 is the classic dialect."""


class Replay(Protocol):
    """A certificate's steps, in one dialect."""

    journal: list[Entry] | None  # If a list, it gets the clauses that steps cite and add.

    @property
    def lower(self) -> Weight: ...
    @property
    def upper(self) -> Weight: ...
    @property
    def best(self) -> Weight: ...
    @property
    def depth(self) -> int: ...
    def step(self, line: bytes) -> None: ...
    def drop_scopes(self) -> None: ...
    def take_steps(self, text: Text) -> None:
        """A shortcut: replay any number of lines that are steps or comments, stopping after a faulty one."""
