from enum import IntEnum

from msformats.formula import Formula

class Expected(IntEnum):
    STATEMENT = 0
    COEFFICIENT = 1
    LITERAL = 2
    DEGREE = 3
    SEMICOLON = 4

class OpbScanner:
    """A subclass supplies `refuse_token(text: bytes)` and `refuse(cause: str)`, both of which raise."""

    @property
    def formula(self) -> Formula: ...
    @property
    def line(self) -> int: ...
    @property
    def statement_line(self) -> int: ...
    @property
    def constraints(self) -> int: ...
    @property
    def expected(self) -> Expected: ...
    @property
    def in_objective(self) -> bool: ...
    def scan(self, block: bytes, last: bool = False) -> None: ...
