"""The words of one step, taken from left to right."""

from mschecker import faults
from mschecker.faults import EXPECTED, fault, require
from mschecker.limits import MAX_SUM, MAX_WIDE
from mschecker.numerals import integer


class Words:
    def __init__(self, line: bytes, variables: int) -> None:
        self.rest = line.lower().split()[:0:-1]  # Backwards, and without the leading t.
        self.variables = variables
        self.last = b""

    def peek(self) -> bytes:
        return self.rest[-1] if self.rest else b""

    def word(self) -> bytes:
        self.last = self.rest.pop() if self.rest else b""
        return self.last

    def skip(self, word: bytes) -> bool:
        """Take the next word if it is this one."""
        return self.peek() == word and bool(self.word())

    def expect(self, word: bytes) -> None:
        require(self.word() == word, EXPECTED, word, self.last)

    def finish(self) -> None:
        require(not self.word(), EXPECTED, faults.LINE_END, self.last)

    def number(self, what: str) -> int:
        value = integer(self.word())
        if value is None:
            raise fault(EXPECTED, what, self.last)
        return value

    def natural(self, what: str, least: int = 1, most: int = MAX_SUM) -> int:
        value = self.number(what)
        require(least <= value <= most, EXPECTED, what, self.last)
        return value

    def cited_id(self, next_id: int, relative: bool) -> int:
        if not self.peek().startswith(b"-"):
            return self.natural(faults.AN_ID)
        back = self.natural(faults.AN_ID, least=-MAX_SUM, most=-1)
        require(relative, faults.NEEDS_VERSION_2, f"the relative id {back}")
        require(next_id + back >= 1, faults.BEFORE_FIRST_ID, back, next_id)
        return next_id + back

    def factor(self, what: str) -> int:
        return self.natural(what, most=MAX_WIDE)

    def weight(self) -> int:
        return self.natural(faults.A_WEIGHT)

    def literal(self) -> int:
        value = self.number(faults.A_LITERAL)
        require(value != 0, EXPECTED, faults.A_LITERAL, self.last)
        require(abs(value) <= self.variables, faults.UNKNOWN_VARIABLE, self.last, self.variables)
        return value

    def literals(self) -> list[int]:
        """Up to the closing 0."""
        literals = []
        while not self.skip(b"0"):
            literals.append(self.literal())
        return literals
