"""What the reference and the kernel each provide. Only the type checker imports this."""

from collections.abc import Callable, Sequence
from typing import Protocol

from mschecker.text import Text

Weight = int | float  # An integer, or math.inf for hard.
Numbers = tuple[int, ...]
# Added or cited, the id and the literals; then a clause's weight, or an inequality's coefficients and degree.
Entry = tuple[bool, int | None, Numbers, Weight] | tuple[bool, int, Numbers, Numbers, int]
Warn = Callable[[str], None]


class Instance(Protocol):
    """The clauses as the file has them."""

    variables: int
    total: int  # Of the soft weights.

    def __len__(self) -> int: ...
    def add(self, weight: Weight, literals: Sequence[int]) -> None: ...
    def listed(self) -> list[tuple[Weight, tuple[int, ...]]]: ...
    def cost(self, model: bytes, minsat: bool) -> int: ...
    def replay(self, version: int, minsat: bool) -> "Replay":
        """Version 0 is the classic dialect."""

    def take_plain_lines(self, text: Text, weighted: bool, top: Weight, tops: set[int]) -> None:
        """A shortcut: add any number of lines that are each one faultless clause, and note weights ≥ top."""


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
