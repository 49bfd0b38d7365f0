"""The checker's own reader of instances: with a shared one, a misread file would pass both programs."""

from __future__ import annotations

from math import inf

from mschecker.faults import Fault, InputError, fault, require
from mschecker.limits import MAX_CLAUSES, MAX_INSTANCE_WEIGHT, MAX_NUMBER_LENGTH, MAX_SUM, MAX_VARIABLE
from mschecker.numerals import integer, whole_number
from mschecker.text import Text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.interface import Instance, Warn, Weight

GRAPH = "this is a graph: check against the formula that `ms-gen encode --problem` writes"
AUCTION = "this is an auction: check against the formula that `ms-gen encode --problem auction` writes"
CERTIFICATE = "this is a certificate or a solver's output: the instance comes first"
OTHER_FORMATS = {
    **dict.fromkeys([b"edge", b"edges", b"col", b"clq", b"e", b"n"], GRAPH),
    **dict.fromkeys([b"goods", b"bids", b"dummy"], AUCTION),
    **dict.fromkeys([b"mscert", b"t", b"s", b"o", b"v"], CERTIFICATE),
}


class InstanceReader:
    def __init__(self, text: Text, instance: Instance) -> None:
        self.text, self.instance = text, instance
        self.header_line = 0
        self.declared_variables = self.declared_clauses = 0
        self.weighted = True
        self.top: Weight = inf
        self.tops: set[int] = set()  # Up to two of the weights that the top made hard.
        self.ended = False
        self.clause_line = 0  # Where the open clause began, or 0 between clauses.
        self.weight: Weight = 0
        self.literals: list[int] = []

    def read(self, warn: Warn) -> None:
        text = self.text
        try:
            while text.has_more():
                if not self.clause_line and not self.ended:
                    self.instance.take_plain_lines(text, self.weighted, self.top, self.tops)
                if text.has_more():
                    self.take_line(text.take_line().lower().split())
        except Fault as error:
            raise InputError(text.name, text.line, str(error)) from None
        if self.clause_line:
            raise InputError(text.name, self.clause_line, "the clause has no closing 0: is the file cut off?")
        for warning in self.warnings():
            warn(f"{text.name}:{self.header_line}: warning: {warning}")

    def take_line(self, words: list[bytes]) -> None:
        for place, word in enumerate(words):
            if word.startswith(b"c"):
                return
            if word.startswith(b"%") and not self.clause_line:
                self.ended = True  # SATLIB's files end in a line `%` and a line `0`.
                return
            if word == b"p" and not self.ended:
                self.take_header(words[place + 1 :])
                return
            if self.ended:
                require(word == b"0", OTHER_FORMATS.get(word, "found {} after the closing %"), word)
            elif self.clause_line:
                self.take_literal(word)
            else:
                self.open_clause(word)

    def take_header(self, words: list[bytes]) -> None:
        kind = words[0] if words else b""
        require(kind in (b"cnf", b"wcnf"), OTHER_FORMATS.get(kind, "expected cnf or wcnf, found {}"), kind)
        first = not (self.header_line or self.clause_line or len(self.instance))
        require(first, "a header after the start: are two files joined?")
        self.header_line, self.weighted = self.text.line, kind == b"wcnf"
        shape = "the header must be `p cnf VARIABLES CLAUSES` or `p wcnf VARIABLES CLAUSES [TOP]`"
        require(3 <= len(words) <= 3 + self.weighted, shape)
        variables, clauses = integer(words[1]), integer(words[2])
        if variables is None or clauses is None or not (words[1] + words[2]).isdigit():
            raise Fault(shape)
        require(variables <= MAX_VARIABLE, f"the header's variables are over the limit of {MAX_VARIABLE:,}")
        require(clauses <= MAX_CLAUSES, f"the header's clauses are over the limit of {MAX_CLAUSES:,}")
        self.declared_variables, self.declared_clauses = variables, clauses
        if len(words) == 4:
            self.top = self.weight_of(words[3])

    def open_clause(self, word: bytes) -> None:
        if word in OTHER_FORMATS:
            raise Fault(OTHER_FORMATS[word])
        self.clause_line, self.literals = self.text.line, []
        if word == b"h":
            self.weight = inf
            return
        weight = self.weight_of(word) if self.weighted else 1
        if weight >= self.top:
            self.weight = inf
            if len(self.tops) < 2:
                self.tops.add(weight)
            return
        require(weight <= MAX_INSTANCE_WEIGHT, "the weight {} is 2^63 or more", word)
        require(self.instance.total + weight <= MAX_SUM, "the soft weights sum to 2^64 - 1 or more")
        self.weight = weight
        if not self.weighted:
            self.take_literal(word)

    def weight_of(self, word: bytes) -> int:
        require(len(word) <= MAX_NUMBER_LENGTH, f"{{}} is longer than {MAX_NUMBER_LENGTH} characters", word)
        weight = whole_number(word)
        if weight is None or word.startswith(b"-"):
            raise fault("expected a weight, which is whole and not negative, found {}", word)
        return weight

    def take_literal(self, word: bytes) -> None:
        literal = integer(word)
        if literal is None or (literal == 0 and word.startswith(b"-")):
            raise fault("expected a literal or the clause's closing 0, found {}", word)
        require(abs(literal) <= MAX_VARIABLE, f"variable {{}} is over the limit of {MAX_VARIABLE:,}", word)
        if literal:
            self.literals.append(literal)
            return
        require(len(self.instance) < MAX_CLAUSES, f"the clauses are over the limit of {MAX_CLAUSES:,}")
        self.instance.add(self.weight, self.literals)
        self.clause_line = 0

    def warnings(self) -> list[str]:
        found, clauses, variables = [], len(self.instance), self.instance.variables
        if self.header_line and self.declared_clauses != clauses:
            found.append(f"the header says {self.declared_clauses} clauses, but the file has {clauses}")
        if self.header_line and self.declared_variables < variables:
            found.append(f"the header says {self.declared_variables} variables, but the file has {variables}")
        if len(self.tops) > 1 and not self.instance.total:
            found.append(f"the top {self.top} makes every clause hard, although their weights differ")
        return found
