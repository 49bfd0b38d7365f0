"""Reads and writes instances: WCNF with or without a header, and CNF.

The checker has its own two readers on purpose. A test holds all three to the same verdict on every file.
"""

import re
from collections.abc import Callable, Iterable
from operator import index
from typing import IO, Any, NoReturn

from msformats.errors import InputError
from msformats.formula import HARD, MAX_VARIABLE, Formula
from msformats.scanner import MAX_CLAUSES, MAX_TOTAL, MAX_WEIGHT, MAX_WORD, Scanner, clause_lines
from msformats.text import Poll, Source, name_of, quoted, text_blocks

CLAUSES_PER_WRITE = 1 << 16
DECIMAL = r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:e([+-]?[0-9]+))?"
INTEGER = r"[+-]?[0-9]+"

GRAPH = "this is a graph: use --problem with ms-solve or ms-gen encode"
AUCTION = "this is an auction: use --problem auction with ms-solve or ms-gen encode"
CERTIFICATE = "this is a certificate or a solver's output, not an instance"
OTHER_HEADERS = dict.fromkeys(["edge", "edges", "col", "clq"], GRAPH) | {"mscert": CERTIFICATE}
OTHER_FIRST_WORDS = {
    "e": GRAPH,
    **dict.fromkeys(["goods", "bids", "dummy"], AUCTION),
    **dict.fromkeys(["t", "s", "o", "v"], CERTIFICATE),
    **dict.fromkeys(["*", "min:", "soft:"], "this is a pseudo-Boolean file: convert it to WCNF"),
    "version": "this looks like a Git LFS pointer: run git lfs pull",
}


def read_instance(
    source: Source, warn: Callable[[str], None] | None = None, poll: Poll | None = None
) -> Formula:
    """Raises InputError for a file that is not an instance. `warn` hears of what is legal but suspect."""
    reader = _Reader(name_of(source))
    for block in text_blocks(source, poll):
        reader.scan(block)
    reader.finish()
    reader.formula.trim()
    if warn is not None:
        for doubt in reader.doubts():
            warn(f"{reader.name}:{reader.header_line or 1}: warning: {doubt}")
    return reader.formula


def write_instance(
    clauses: Formula | Iterable[tuple[int, Iterable[int]]], sink: IO[bytes], comments: Iterable[str] = ()
) -> None:
    """Write WCNF with no header, as the MaxSAT Evaluation has it since 2022."""
    formula = clauses if isinstance(clauses, Formula) else Formula(clauses)
    for comment in comments:
        for line in comment.splitlines():
            sink.write(f"c {line}\n".encode(errors="backslashreplace"))
    for start in range(0, len(formula), CLAUSES_PER_WRITE):
        sink.write(clause_lines(formula, start, start + CLAUSES_PER_WRITE))


def from_pysat(wcnf: Any) -> Formula:
    """The soft clauses, then the hard: the order of `WCNF.to_file`, so a certificate fits that file."""
    formula = Formula()
    try:
        if getattr(wcnf, "atms", None):
            raise ValueError("cardinality constraints must first be encoded as clauses")
        for weight, clause in zip(wcnf.wght, wcnf.soft, strict=True):
            if not 0 <= weight <= MAX_WEIGHT or weight != int(weight):
                raise ValueError(f"the weight {weight} is not a whole number from 0 to 2^63 - 1")
            formula.add(int(weight), map(index, clause))
        if sum(map(int, wcnf.wght)) > MAX_TOTAL:
            raise ValueError("the soft weights sum to 2^64 - 1 or more: scale them down")
        for clause in wcnf.hard:
            formula.add(HARD, map(index, clause))
    except (TypeError, ValueError, ArithmeticError) as error:
        raise InputError("<WCNF>", None, str(error)) from None
    return formula


class _Reader(Scanner):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.header_line = 0
        self.declared: tuple[int, int] | None = None
        self.declared_top: int | None = None
        self.header_words: list[str] = []
        self.handle: Callable[[str], None] = self.clause_word

    def refuse(self, cause: str, line: int | None = None) -> NoReturn:
        raise InputError(self.name, line or self.line, cause)

    def other_word(self, spelling: bytes) -> None:
        word = spelling.lower().decode(errors="replace")
        if self.handle == self.header_word and self.line > self.header_line:
            self.close_header()
        if word[0] == "c" and self.handle != self.header_word:
            self.skip_line()
        elif len(spelling) > MAX_WORD and word.isprintable():
            self.refuse(f"{quoted(word)} is longer than {MAX_WORD} characters")
        else:
            self.handle(word)

    def finish(self) -> None:
        self.scan(b"\n")
        if self.handle == self.header_word:
            self.close_header()
        if self.clause_line:
            self.refuse("the file is cut off: its last clause does not end in 0", self.clause_line)

    def doubts(self) -> Iterable[str]:
        if self.declared is None and not len(self.formula):
            yield "the file has no clauses"
        if self.declared is not None:
            variables, clauses = self.declared
            if clauses != len(self.formula):
                yield f"the header declares {clauses} clauses but the file has {len(self.formula)}"
            if variables < self.formula.variables:
                yield f"the header declares {variables} variables but the file uses {self.formula.variables}"
        if self.weights_differ and all(weight == HARD for weight, _ in self.formula):
            yield f"the top of {self.top} makes every clause hard, although their weights differ"

    def clause_word(self, word: str) -> None:
        if word == "p":
            self.open_header()
        elif self.clause_line:
            self.take_literal(self.literal(word))
        elif word == "h":
            self.open_clause(HARD)
        elif word[0] == "%":
            # SATLIB's files end in a line `%` and a line `0`.
            self.skip_line()
            self.handle, self.plain = self.trailer_word, False
        elif not self.weighted:
            self.take_literal(self.literal(word))
        else:
            self.take_weight(word)

    def trailer_word(self, word: str) -> None:
        if word[0] == "%":
            self.skip_line()
        elif word != "0":
            other_format = None if len(self.formula) else OTHER_FIRST_WORDS.get(word)
            self.refuse(other_format or f"{quoted(word)} follows the `%` that ends the file")

    def literal(self, word: str) -> int:
        if not re.fullmatch(INTEGER, word) or (word[0] == "-" and int(word) == 0):
            if word == "h":
                self.refuse(f"the clause from line {self.clause_line} does not end in 0")
            self.refuse_word(word, "a literal")
        if abs(int(word)) > MAX_VARIABLE:
            self.refuse(f"the variable {abs(int(word))} is over the limit of {MAX_VARIABLE:,}")
        return int(word)

    def take_weight(self, word: str) -> None:
        weight = self.whole_weight(word)
        if self.declared_top is not None and weight >= self.declared_top:
            self.open_at_top(min(weight, HARD))
        elif weight > MAX_WEIGHT:
            self.refuse(f"the weight {word} is 2^63 or more: scale the weights down, or write h for hard")
        else:
            self.open_clause(weight)

    def whole_weight(self, word: str) -> int:
        """The exact value of a decimal such as `7`, `7.0` or `0.7e1`."""
        if word.isascii() and word.isdigit():
            return int(word)
        if not (match := re.fullmatch(DECIMAL, word)):
            self.refuse_word(word, "a weight or h")
        sign, whole, fraction, exponent = match.groups("")
        if sign == "-":
            self.refuse(f"the weight {word} is negative (a file with no weights needs a `p cnf` header)")
        # Clamping changes no verdict: past it a number is too large, or a fraction, either way.
        shift = max(-2 * MAX_WORD, min(int(exponent or 0) - len(fraction), 2 * MAX_WORD))
        weight, remainder = divmod(int(whole + fraction) * 10 ** max(shift, 0), 10 ** max(-shift, 0))
        if remainder:
            self.refuse(f"the weight {word} is not a whole number: scale all the weights up")
        return int(weight)

    def refuse_word(self, word: str, expected: str) -> NoReturn:
        if word in OTHER_FIRST_WORDS and not self.clause_line and not len(self.formula):
            self.refuse(OTHER_FIRST_WORDS[word])
        if "\ufeff" in word:
            self.refuse("a byte-order mark inside the file: are two files joined?")
        if "\0" in word:
            self.refuse("this is binary data, or text in a second encoding")
        self.refuse(f"expected {expected}, not {quoted(word)}")

    def open_header(self) -> None:
        if self.header_line or self.clause_line or len(self.formula):
            self.refuse("a `p` line after the start: are two files joined?")
        self.header_line = self.line
        self.handle, self.plain = self.header_word, False

    def header_word(self, word: str) -> None:
        if not self.header_words and word in OTHER_HEADERS:
            self.refuse(OTHER_HEADERS[word])
        self.header_words.append(word)
        if len(self.header_words) > 4:
            self.close_header()

    def close_header(self) -> None:
        line, self.handle, self.plain = self.header_line, self.clause_word, True
        kind, *numbers = self.header_words or [""]
        counts = [int(word) for word in numbers[:2] if word.isascii() and word.isdigit()]
        if len(counts) != 2 or (kind, len(numbers)) not in (("cnf", 2), ("wcnf", 2), ("wcnf", 3)):
            self.refuse(
                "the header must be `p wcnf VARIABLES CLAUSES [TOP]` or `p cnf VARIABLES CLAUSES`", line
            )
        for count, limit, things in zip(
            counts, (MAX_VARIABLE, MAX_CLAUSES), ("variables", "clauses"), strict=True
        ):
            if count > limit:
                self.refuse(f"{count} {things} are over the limit of {limit:,}", line)
        self.declared, self.weighted = (counts[0], counts[1]), kind == "wcnf"
        if len(numbers) == 3:
            try:
                self.declared_top = self.whole_weight(numbers[2])
            except InputError:
                self.refuse(f"the top {quoted(numbers[2])} is not a whole number, 0 or more", line)
            self.top = min(self.declared_top, HARD)
