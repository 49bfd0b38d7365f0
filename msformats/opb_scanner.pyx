"""The grammar of linear OPB, token by token into a formula. Its subclass in `opb.py` has the messages."""

from libc.stdint cimport INT64_MAX, uint64_t
from libcpp.vector cimport vector

from msformats.blanks cimport Cursor, is_blank, next_word
from msformats.formula cimport Formula, LinearTerm, int128_t

from msformats.formula import MAX_VARIABLE
from msformats.scanner import MAX_CLAUSES, MAX_TOTAL, MAX_WORD

cdef uint64_t HIGHEST_VARIABLE = MAX_VARIABLE
cdef uint64_t MOST_CONSTRAINTS = MAX_CLAUSES
cdef uint64_t HEAVIEST_TOTAL = MAX_TOTAL
cdef Py_ssize_t LONGEST_TOKEN = MAX_WORD

cpdef enum Expected:
    STATEMENT
    COEFFICIENT
    LITERAL
    DEGREE
    SEMICOLON


cdef inline bint is_digit(unsigned char letter) noexcept:
    return c"0" <= letter <= c"9"


cdef inline bint ends_token(unsigned char letter) noexcept:
    return is_blank(letter) or letter in b";<>=+-"


cdef inline Cursor read_digits(Cursor digits, uint64_t limit, uint64_t* value) noexcept:
    """Where they end, or NULL if there are none or their value is over the limit."""
    cdef Cursor cursor = digits
    value[0] = 0
    while is_digit(cursor[0]):
        if value[0] > (limit - (cursor[0] - c"0")) // 10:
            return NULL
        value[0] = 10 * value[0] + (cursor[0] - c"0")
        cursor += 1
    if cursor == digits:
        return NULL
    return cursor


cdef class OpbScanner:
    cdef readonly Formula formula
    cdef readonly uint64_t line
    cdef readonly uint64_t statement_line  # Where the open statement began.
    cdef readonly uint64_t constraints
    cdef readonly Expected expected
    cdef readonly bint in_objective
    cdef bint has_objective
    cdef bint at_least
    cdef bint at_most
    cdef int128_t number
    cdef vector[LinearTerm] terms
    cdef bint in_comment
    cdef bytes unfinished

    def __init__(self):
        self.formula = Formula()
        self.formula.is_opb = True
        self.line = 1
        self.unfinished = b""

    def scan(self, bytes block, bint last=False):
        """Take the next block of text. The last must end in a blank."""
        cdef bytes text = self.unfinished + block.lower()
        cdef Cursor cursor = text
        cdef Cursor end = cursor + len(text)
        cdef Cursor stop
        self.unfinished = b""
        while True:
            cursor = next_word(cursor, end, &self.in_comment, &self.line)
            if cursor == NULL:
                return
            if end - cursor <= LONGEST_TOKEN and not last:
                self.unfinished = cursor[:end - cursor]
                return
            stop = self.take_token(cursor)
            if stop == NULL or stop - cursor > LONGEST_TOKEN:
                self.refuse_token(cursor[:min(end - cursor, LONGEST_TOKEN + 1)])
            cursor = stop

    cdef Cursor take_token(self, Cursor token) except? NULL:
        """The end of the token, or NULL if it is out of place. The zero byte after the text ends any."""
        if self.expected == STATEMENT:
            return self.open_statement(token)
        if self.expected == LITERAL:
            return self.take_literal(token)
        if self.expected == DEGREE:
            return self.take_number(token, SEMICOLON)
        if token[0] == c";" and (self.in_objective or self.expected == SEMICOLON):
            self.close_statement()
            return token + 1
        if self.expected == SEMICOLON:
            return NULL
        if token[0] in b"<>=" and not self.in_objective:
            return self.take_relation(token)
        return self.take_number(token, LITERAL)

    cdef Cursor open_statement(self, Cursor token) except? NULL:
        if token[0] == c"*":
            self.in_comment = True
            return token + 1
        self.statement_line, self.expected = self.line, COEFFICIENT
        if token[0] != c"m":
            return self.take_token(token)
        cdef bytes keyword = token[:4] if token[1] and token[2] else b""
        if keyword not in (b"min:", b"max:") or self.has_objective or self.constraints:
            return NULL
        self.has_objective = self.in_objective = True
        self.formula.maximise = keyword == b"max:"
        return token + 4

    cdef Cursor take_number(self, Cursor token, Expected following) noexcept:
        cdef uint64_t size
        cdef Cursor stop = read_digits(token + (token[0] in b"+-"), INT64_MAX, &size)
        if stop == NULL or not (ends_token(stop[0]) or stop[0] in b"x~"):
            return NULL
        self.number = -<int128_t>size if token[0] == c"-" else <int128_t>size
        self.expected = following
        return stop

    cdef Cursor take_literal(self, Cursor token) except? NULL:
        cdef bint negated = token[0] == c"~"
        cdef uint64_t variable = 0
        cdef Cursor stop = NULL
        if token[negated] == c"x":
            stop = read_digits(token + negated + 1, HIGHEST_VARIABLE, &variable)
        if stop == NULL or variable == 0 or not ends_token(stop[0]):
            return NULL
        self.terms.push_back(LinearTerm(self.number, -<int>variable if negated else <int>variable))
        self.expected = COEFFICIENT
        return stop

    cdef Cursor take_relation(self, Cursor token) noexcept:
        cdef Cursor equals = token + (token[0] != c"=")
        if equals[0] != c"=":
            return NULL
        self.at_least, self.at_most, self.expected = token[0] != c"<", token[0] != c">", DEGREE
        return equals + 1

    cdef int close_statement(self) except -1:
        if self.in_objective:
            self.store_objective()
        else:
            self.store_constraint()
        self.terms.clear()
        self.in_objective, self.expected = False, STATEMENT
        return 0

    cdef int store_objective(self) except -1:
        """Each term is a soft unit clause, which is false when the term has the worse of its two values."""
        cdef bytearray negative = bytearray()
        cdef LinearTerm term
        cdef int128_t coefficient, total = 0, offset = 0
        for term in self.terms:
            coefficient = -term.coefficient if self.formula.maximise else term.coefficient
            negative.append(coefficient < 0)
            if coefficient < 0:
                offset += coefficient
                coefficient, term.literal = -coefficient, -term.literal
            total += coefficient
            self.formula.literals.push_back(-term.literal)
            self.formula.close_clause(<uint64_t>coefficient)
        if total > HEAVIEST_TOTAL:
            self.refuse("the objective's coefficients sum to 2^64 - 1 or more in size: scale them down")
        self.formula.offset, self.formula.negative_terms = offset, bytes(negative)
        return 0

    cdef int store_constraint(self) except -1:
        cdef vector[LinearTerm] opposite
        cdef LinearTerm term
        if self.at_most:
            for term in self.terms:
                opposite.push_back(LinearTerm(-term.coefficient, term.literal))
        if self.at_least:
            self.formula.store_inequality(self.terms, self.number)
        if self.at_most:
            self.formula.store_inequality(opposite, -self.number)
        self.constraints += 1
        if self.formula.size() + self.formula.degrees.size() > MOST_CONSTRAINTS:
            self.refuse(f"the constraints are over the limit of {MAX_CLAUSES:,}")
        return 0
