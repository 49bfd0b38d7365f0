"""The grammar of WCNF and CNF, with PySAT's at-most constraints, and its messages.

The checker has its own two readers on purpose. A test holds all three to the same verdict on every file.
"""

import re
from collections.abc import Callable, Iterator
from typing import NoReturn

from msformats.errors import InputError
from msformats.formula import HARD, MAX_VARIABLE
from msformats.linear import RELATIONS, add_constraint
from msformats.numerals import INTEGER, Magnitude, magnitude
from msformats.scanner import MAX_CLAUSES, MAX_WEIGHT, MAX_WORD, Scanner
from msformats.text import COLOUR_CODES, ESCAPE, quoted

HEADERS = (("cnf", 2), ("wcnf", 2), ("wcnf", 3))

GRAPH = "this is a graph: use --problem with ms-solve or ms-gen encode"
AUCTION = "this is an auction: use --problem auction with ms-solve or ms-gen encode"
CERTIFICATE = "this is a certificate or a solver's output, not an instance"
OTHER_HEADERS = dict.fromkeys(["edge", "edges", "col", "clq"], GRAPH) | {"mscert": CERTIFICATE}
OTHER_FIRST_WORDS = {
    "e": GRAPH,
    **dict.fromkeys(["goods", "bids", "dummy"], AUCTION),
    **dict.fromkeys(["t", "s", "o", "v"], CERTIFICATE),
    **dict.fromkeys(["*", "min:", "max:"], "this is OPB, in which a comment starts with `*`, not `c`"),
    "version": "this looks like a Git LFS pointer: run git lfs pull",
}


class WcnfReader(Scanner):
    def __init__(self, name: str, opening: bytes) -> None:
        super().__init__()
        self.name, self.opening = name, opening
        self.header_line = 0
        self.declared: tuple[int, int] | None = None
        self.declared_top: Magnitude | None = None
        self.header_words: list[str] = []
        self.large_weights: set[Magnitude] = set()  # Up to two of those that the scanner cannot hold.
        self.constraints = 0
        self.terms: list[tuple[int, int]] = []
        self.relation = ""
        self.constraint_line = 0
        self.handle: Callable[[str], None] = self.clause_word

    def refuse(self, cause: str, line: int | None = None) -> NoReturn:
        raise InputError(self.name, line or self.line, cause)

    def other_word(self, spelling: bytes) -> None:
        word = spelling.lower().decode(errors="replace")
        if self.handle == self.header_word and self.line > self.header_line:
            self.close_header()
        if word[0] == "c" and self.handle != self.header_word:
            self.skip_line()
        elif ESCAPE in word and word[0] != "%":
            self.refuse(COLOUR_CODES)
        elif len(spelling) > MAX_WORD and word.isprintable() and word[0] != "%":
            self.refuse(f"{quoted(word)} is longer than {MAX_WORD} characters")
        else:
            self.handle(word)

    def finish(self) -> None:
        self.scan(b"\n")
        if self.handle == self.header_word:
            self.close_header()
        if self.handle in (self.term_word, self.degree_word):
            self.refuse("the file is cut off: its last constraint has no bound", self.constraint_line)
        if self.clause_line:
            self.refuse_clause("the file is cut off: its last clause does not end in 0", self.clause_line)

    def doubts(self) -> Iterator[tuple[int, str]]:
        from msformats.misreadings import headerless_cnf, stray_zero

        line, found = self.header_line or 1, len(self.formula) + self.constraints
        if self.declared is not None:
            variables, clauses = self.declared
            if clauses != found:
                yield line, f"the header declares {clauses} clauses but the file has {found}"
            if variables < (used := self.formula.variables):
                yield line, f"the header declares {variables} variables but the file uses {used}"
        elif not found:
            yield line, "the file has no clauses"
        elif not self.has_hard_clause and (doubt := headerless_cnf(self.formula, self.name, self.opening)):
            yield line, doubt
        differ = self.weights_differ or len(self.large_weights) > 1
        if differ and all(weight == HARD for weight, _ in self.formula):
            top = self.header_words[3]
            yield line, f"the top of {top} makes every clause hard, although their weights differ"
        if doubt := stray_zero(self):
            yield self.first_shared_line, doubt

    def refuse_clause(self, cause: str, line: int | None = None) -> NoReturn:
        """For a fault that a literal 0 just before it would explain."""
        if (self.clause_line or self.line) == self.closed_line:
            cause += f"; is a 0 on line {self.closed_line} meant as a literal?"
        self.refuse(cause, line)

    def clause_word(self, word: str) -> None:
        if word == "p":
            self.open_header()
        elif (word == "w" or word in RELATIONS) and (self.clause_line or not self.weighted):
            self.open_constraint(word)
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
                self.refuse_clause(f"the clause from line {self.clause_line} does not end in 0")
            self.refuse_word(word, "a literal")
        if abs(int(word)) > MAX_VARIABLE:
            self.refuse(f"the variable {abs(int(word))} is over the limit of {MAX_VARIABLE:,}")
        return int(word)

    def take_weight(self, word: str) -> None:
        size = self.whole_weight(word)
        weight = size.below(HARD)
        if self.declared_top is not None and size >= self.declared_top:
            if weight is None and len(self.large_weights) < 2:
                self.large_weights.add(size)
            self.open_at_top(HARD if weight is None else weight)
        elif weight is None or weight > MAX_WEIGHT:
            self.refuse(f"the weight {word} is 2^63 or more: scale the weights down, or write h for hard")
        else:
            self.open_clause(weight)

    def whole_weight(self, word: str) -> Magnitude:
        if (size := magnitude(word)) is None:
            self.refuse_word(word, "a weight or h")
        if word[0] == "-":
            hint = "" if self.line == self.closed_line else " (a file with no weights needs a `p cnf` header)"
            self.refuse_clause(f"the weight {word} is negative{hint}")
        if not size.is_whole:
            self.refuse(f"the weight {word} is not a whole number: scale all the weights up")
        return size

    def open_constraint(self, word: str) -> None:
        """What began as a clause is `LITERALS <= BOUND`, or `w WEIGHT*LITERAL ... <= BOUND`."""
        if self.clause_line not in (0, self.line) or self.closed_line == self.line:
            self.refuse_clause("a constraint with a bound needs a line of its own")
        if self.weighted and self.weight != HARD:
            self.refuse("a constraint with a bound must be hard: start it with h or the top")
        self.terms = [(1, literal) for literal in self.withdraw_clause()]
        self.constraint_line, self.handle, self.plain = self.line, self.term_word, False
        if word != "w" or self.terms:
            self.term_word(word)

    def term_word(self, word: str) -> None:
        self.require_constraint_line()
        if word in RELATIONS:
            self.relation, self.handle = word, self.degree_word
        elif (term := re.fullmatch(rf"({INTEGER})\*({INTEGER})", word)) and int(term[2]):
            self.terms.append((int(term[1]), self.literal(term[2])))
        else:
            self.refuse_word(word, "WEIGHT*LITERAL or <=" if word != "w" else "a literal")

    def degree_word(self, word: str) -> None:
        self.require_constraint_line()
        if not re.fullmatch(INTEGER, word):
            self.refuse_word(word, "the constraint's bound, an integer")
        try:
            add_constraint(self.formula, self.terms, self.relation, int(word))
        except ValueError as error:
            self.refuse(str(error))
        self.constraints += 1
        self.handle = self.word_after_constraint

    def require_constraint_line(self) -> None:
        if self.line != self.constraint_line:
            self.refuse("the constraint does not end in a bound on its line", self.constraint_line)

    def word_after_constraint(self, word: str) -> None:
        if self.line == self.constraint_line:
            self.refuse(f"{quoted(word)} follows the bound, which ends a constraint's line")
        self.handle, self.plain = self.clause_word, True
        self.clause_word(word)

    def refuse_word(self, word: str, expected: str) -> NoReturn:
        if word in OTHER_FIRST_WORDS and not self.clause_line and not len(self.formula):
            self.refuse(OTHER_FIRST_WORDS[word])
        if "\ufeff" in word:
            self.refuse("a byte-order mark inside the file: are two files joined?")
        if "\0" in word:
            self.refuse("this is binary data, or text in a second encoding")
        self.refuse(f"expected {expected}, not {quoted(word)}")

    def open_header(self) -> None:
        if self.header_line or self.clause_line or len(self.formula) or self.constraints:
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
        kind = kind.removesuffix("+")
        counts = [int(word) for word in numbers[:2] if word.isascii() and word.isdigit()]
        if len(counts) != 2 or (kind, len(numbers)) not in HEADERS:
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
            # The scanner reads only weights below 2^63, which no larger top can reach.
            top = self.declared_top.below(HARD)
            self.top = HARD if top is None else top
