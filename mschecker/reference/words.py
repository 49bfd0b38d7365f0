"""The words of one step, taken from left to right."""

from mschecker import faults
from mschecker.faults import EXPECTED, fault, require
from mschecker.limits import MAX_SUM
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

    def natural(self, what: str, least: int = 1) -> int:
        value = self.number(what)
        require(least <= value <= MAX_SUM, EXPECTED, what, self.last)
        return value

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
