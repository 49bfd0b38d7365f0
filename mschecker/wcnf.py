"""The checker's own reader of WCNF: with a shared one, a misread file would pass both programs."""

from __future__ import annotations

from math import inf

from mschecker.constraints import RELATIONS, add_pysat_constraint, require_short
from mschecker.faults import VARIABLE_TOO_HIGH, Fault, InputError, fault, require, with_colours_named
from mschecker.limits import MAX_CLAUSES, MAX_INSTANCE_WEIGHT, MAX_SUM, MAX_VARIABLE
from mschecker.numerals import Size, integer, size_of, whole_number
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
    **dict.fromkeys([b"*", b"min:", b"max:"], "this is OPB, in which a comment starts with `*`, not `c`"),
}
KINDS = (b"cnf", b"wcnf", b"cnf+", b"wcnf+")


def weight_size(word: bytes) -> Size:
    require_short(word)
    if (size := size_of(word)) is None or word.startswith(b"-"):
        raise fault("expected a weight, which is whole and not negative, found {}", word)
    return size


class WcnfReader:
    def __init__(self, text: Text, instance: Instance) -> None:
        self.text, self.instance = text, instance
        self.header_line = 0
        self.declared_variables = self.declared_clauses = self.constraints = 0
        self.weighted = True
        self.top_word = b""
        self.top_size: Size | None = None
        self.top: Weight = inf  # Also where it is too long to write out, and so above every plain weight.
        self.tops: set[object] = set()  # Up to two of the weights that the top made hard.
        self.ended = False

    def read(self, warn: Warn) -> None:
        text, line = self.text, b""
        try:
            while text.has_more():
                if not self.ended:
                    self.instance.take_plain_clauses(text, self.weighted, self.top, self.tops, MAX_CLAUSES)
                if text.has_more():
                    self.take_line((line := text.take_line()).lower().split())
                    line = b""
        except Fault as error:
            raise InputError(text.name, text.line, with_colours_named(error, line)) from None
        if open_line := self.instance.open_line:
            raise InputError(text.name, open_line, "the clause has no closing 0: is the file cut off?")
        for warning in self.warnings():
            warn(f"{text.name}:{self.header_line}: warning: {warning}")

    def take_line(self, words: list[bytes]) -> None:
        for place, word in enumerate(words):
            if word.startswith(b"c"):
                return
            if word.startswith(b"%") and not self.instance.open_line:
                self.ended = True  # SATLIB's files end in a line `%` and a line `0`.
                return
            if word == b"p" and not self.ended:
                self.take_header(words[place + 1 :])
                return
            if self.ended:
                require(word == b"0", OTHER_FORMATS.get(word, "found {} after the closing %"), word)
            elif (word == b"w" or word in RELATIONS) and (self.instance.open_line or not self.weighted):
                self.take_constraint(words[place:])
                return
            elif self.instance.open_line:
                self.take_literal(word)
            else:
                self.open_clause(word)

    def take_header(self, words: list[bytes]) -> None:
        kind = words[0] if words else b""
        require(kind in KINDS, OTHER_FORMATS.get(kind, "expected cnf or wcnf, found {}"), kind)
        first = not (self.header_line or self.instance.open_line or len(self.instance) or self.constraints)
        require(first, "a header after the start: are two files joined?")
        self.header_line, self.weighted = self.text.line, kind.startswith(b"w")
        shape = "the header must be `p cnf VARIABLES CLAUSES` or `p wcnf VARIABLES CLAUSES [TOP]`"
        require(3 <= len(words) <= 3 + self.weighted, shape)
        variables, clauses = integer(words[1]), integer(words[2])
        if variables is None or clauses is None or not (words[1] + words[2]).isdigit():
            raise Fault(shape)
        require(variables <= MAX_VARIABLE, f"the header's variables are over the limit of {MAX_VARIABLE:,}")
        require(clauses <= MAX_CLAUSES, f"the header's clauses are over the limit of {MAX_CLAUSES:,}")
        self.declared_variables, self.declared_clauses = variables, clauses
        if len(words) == 4:
            self.top_word, self.top_size = words[3], weight_size(words[3])
            top = whole_number(words[3])
            self.top = inf if top is None else top

    def open_clause(self, word: bytes) -> None:
        if word in OTHER_FORMATS:
            raise Fault(OTHER_FORMATS[word])
        weight = inf if word == b"h" else self.weight_of(word if self.weighted else b"1")
        self.instance.open(weight, self.text.line)
        if word != b"h" and not self.weighted:
            self.take_literal(word)

    def weight_of(self, word: bytes) -> Weight:
        size, weight = weight_size(word), whole_number(word)
        if self.top_size is not None and size >= self.top_size:
            if len(self.tops) < 2:
                self.tops.add(size if weight is None else weight)
            return inf
        if weight is None or weight > MAX_INSTANCE_WEIGHT:
            raise fault("the weight {} is 2^63 or more", word)
        require(self.instance.total + weight <= MAX_SUM, "the soft weights sum to 2^64 - 1 or more")
        return weight

    def take_literal(self, word: bytes) -> None:
        literal = integer(word)
        if literal is None or (literal == 0 and word.startswith(b"-")):
            raise fault("expected a literal or the clause's closing 0, found {}", word)
        require(abs(literal) <= MAX_VARIABLE, VARIABLE_TOO_HIGH, word)
        if literal:
            self.instance.push(literal)
            return
        require(len(self.instance) < MAX_CLAUSES, f"the clauses are over the limit of {MAX_CLAUSES:,}")
        self.instance.close(self.text.line)

    def take_constraint(self, words: list[bytes]) -> None:
        """What began as a clause turns out to be a constraint of PySAT's WCNF+ or CNF+."""
        instance, line = self.instance, self.text.line
        if not instance.open_line:
            instance.open(inf, line)
        alone = instance.open_line == line != instance.layout.closed_line
        require(alone, "a constraint with a bound needs a line of its own")
        hard = instance.open_weight == inf or not self.weighted
        require(hard, "a constraint with a bound must be hard: start it with h or the top")
        add_pysat_constraint(instance, instance.withdraw(), words)
        self.constraints += 1

    def warnings(self) -> list[str]:
        found, clauses, variables = [], len(self.instance) + self.constraints, self.instance.variables
        if self.header_line and self.declared_clauses != clauses:
            found.append(f"the header says {self.declared_clauses} clauses, but the file has {clauses}")
        if self.header_line and self.declared_variables < variables:
            found.append(f"the header says {self.declared_variables} variables, but the file has {variables}")
        if len(self.tops) > 1 and not self.instance.total:
            top = self.top_word.decode()
            found.append(f"the top {top} makes every clause hard, although their weights differ")
        return found

    def warn_of_misreadings(self, warn: Warn) -> None:
        from mschecker.misreadings import headerless_cnf, stray_zero

        name = self.text.name
        if not self.header_line and (doubt := headerless_cnf(self.instance, name, self.text.opening)):
            warn(f"{name}:1: warning: {doubt}")
        if doubt := stray_zero(self.instance):
            warn(f"{name}:{self.instance.layout.first_shared_line}: warning: {doubt}")
