"""Fills an instance, with the readers' shortcuts over plainly spelled text.

A shortcut stops at the first word that it does not know, and leaves that to the grammar in Python.
Every line ends in \\n, and no cursor moves past a block's last.
"""

cimport cython
from libc.stdint cimport INT64_MAX, UINT64_MAX, int64_t, uint64_t
from libc.string cimport memchr
from libcpp.algorithm cimport upper_bound
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Weight, as_number, decoded_clause, encoded
from mschecker.kernel.instance cimport CompiledInstance
from mschecker.kernel.words cimport Cursor, end_of_digits, is_space, past_blanks, past_digits

from mschecker import limits

cdef uint64_t MAX_VARIABLE = limits.MAX_VARIABLE
cdef uint64_t MAX_CLAUSES = limits.MAX_CLAUSES
cdef Weight MAX_INSTANCE_WEIGHT = limits.MAX_INSTANCE_WEIGHT
cdef Weight MAX_SUM = limits.MAX_SUM
cdef Weight HARD = UINT64_MAX


@cython.final
cdef class Layout:
    """As in layout.py. A line is kept only for a clause that does not start on the line after the last."""

    cdef readonly bint has_hard_clause, shares_empty_clause
    cdef readonly uint64_t closed_line, closing_lines, spanning_clauses, shared_lines, first_shared_line
    cdef uint64_t last_shared_line, usual_line, count
    cdef bint was_empty
    cdef vector[uint64_t] break_indices, break_lines

    cdef inline int note(self, uint64_t first_line, uint64_t last_line, bint hard, bint empty) except -1:
        if first_line != self.usual_line:
            self.break_indices.push_back(self.count)
            self.break_lines.push_back(first_line)
        if first_line == self.closed_line:
            self.shared_lines += first_line != self.last_shared_line
            self.first_shared_line, self.last_shared_line = self.first_shared_line or first_line, first_line
            self.shares_empty_clause |= empty | self.was_empty
        self.has_hard_clause |= hard
        self.closing_lines += last_line != self.closed_line
        self.spanning_clauses += last_line != first_line
        self.closed_line, self.was_empty, self.usual_line = last_line, empty, first_line + 1
        self.count += 1
        return 0

    def line_of(self, uint64_t index):
        cdef vector[uint64_t].iterator first = self.break_indices.begin()
        cdef size_t place = upper_bound(first, self.break_indices.end(), index) - first - 1
        return self.break_lines[place] + index - self.break_indices[place]


cdef inline Cursor past_number(Cursor cursor, int64_t* number) noexcept:
    """Past a signed number below 2^63 in size, or NULL."""
    cdef uint64_t size
    cdef Cursor following = end_of_digits(cursor + (cursor[0] == c"-" or cursor[0] == c"+"), &size)
    if following == NULL or size > <uint64_t>INT64_MAX:
        return NULL
    number[0] = -<int64_t>size if cursor[0] == c"-" else <int64_t>size
    return following


@cython.final
cdef class ScanningInstance(CompiledInstance):
    cdef readonly Layout layout
    cdef readonly uint64_t open_line
    cdef Weight weight  # Of the open clause.
    cdef uint64_t line  # The one that a shortcut is on.
    cdef Cursor last_newline  # Of its block.
    cdef vector[int64_t] term_coefficients
    cdef vector[Literal] term_literals

    def __cinit__(self):
        self.layout = Layout()

    @property
    def open_weight(self):
        return as_number(self.weight)

    def open(self, weight, uint64_t line):
        self.weight, self.open_line = min(weight, HARD), line

    def push(self, int64_t literal):
        self.literals.push_back(encoded(literal))

    cpdef int close(self, uint64_t line) except -1:
        cdef size_t place, start = self.starts.back()
        for place in range(start, self.literals.size()):
            self.variables = max(self.variables, <uint64_t>(self.literals[place] >> 1))
        self.starts.push_back(self.literals.size())
        self.weights.push_back(self.weight)
        if self.weight != HARD:
            self.total += self.weight
        self.layout.note(self.open_line, line, self.weight == HARD, start == self.literals.size())
        self.open_line = 0
        return 0

    def withdraw(self):
        cdef size_t start = self.starts.back()
        literals = decoded_clause(self.literals.data() + start, self.literals.size() - start)
        self.literals.resize(start)
        self.open_line = 0
        return literals

    def add_inequality(self, terms, int64_t degree):
        self.term_coefficients = [coefficient for coefficient, _ in terms]
        self.term_literals = [encoded(literal) for _, literal in terms]
        self.add_terms(1, degree)

    cdef int add_terms(self, int sign, int64_t degree) except -1:
        cdef Literal literal
        for literal in self.term_literals:
            self.variables = max(self.variables, <uint64_t>(literal >> 1))
        return self.inequalities.add(self.term_coefficients, self.term_literals, sign, degree)

    # WCNF.

    def take_plain_clauses(self, text, bint weighted, top, set tops, size_t most):
        cdef bytes block = text.block
        cdef Cursor start = block
        cdef Cursor end = start + len(block)
        cdef Cursor cursor = past_blanks(start + <size_t>text.position)
        cdef Cursor following
        cdef Weight least_hard = min(top, HARD), last_top = HARD
        self.line = text.line + 1
        while True:
            if cursor[0] == c"\n":
                self.line += 1
                cursor += 1
                if cursor == end:
                    break
                following = past_blanks(cursor)
            elif cursor[0] == c"c":
                following = <Cursor>memchr(cursor, c"\n", end - cursor)
            elif self.open_line:
                following = self.take_literals(cursor, most)
            else:
                following = self.take_weight(cursor, weighted, least_hard)
                if following != NULL and least_hard <= self.weight < HARD:
                    if self.weight != last_top and len(tops) < 2:
                        last_top = self.weight
                        tops.add(last_top)
                    self.weight = HARD
            if following == NULL:
                break
            cursor = following
        text.position, text.line = cursor - start, self.line - 1

    cdef inline Cursor take_weight(self, Cursor cursor, bint weighted, Weight least_hard) noexcept:
        """Open a clause, and return where its literals start; or NULL."""
        cdef Weight weight = 1
        if cursor[0] == c"h" and is_space(cursor[1]):
            cursor, weight = past_blanks(cursor + 1), HARD
        elif weighted:
            cursor = past_digits(cursor, &weight)
        elif cursor[0] != c"-" and not c"0" <= cursor[0] <= c"9":
            return NULL
        if cursor == NULL or min(MAX_INSTANCE_WEIGHT, MAX_SUM - self.total) < weight < least_hard:
            return NULL
        self.weight, self.open_line = weight, self.line
        return cursor

    cdef inline Cursor take_literals(self, Cursor first, size_t most_clauses) except? NULL:
        """Past some plain literals and perhaps the closing 0, or NULL if there are none."""
        cdef Cursor cursor = first
        cdef Cursor following
        cdef uint64_t variable
        cdef bint negative
        while True:
            negative = cursor[0] == c"-"
            following = past_digits(cursor + negative, &variable)
            if following == NULL or variable == 0 or variable > MAX_VARIABLE:
                break
            self.literals.push_back(2 * variable + 1 - negative)
            cursor = following
        if following == NULL or variable != 0 or negative or self.weights.size() == most_clauses:
            return cursor if cursor != first else NULL
        self.close(self.line)
        return following

    # OPB.

    def take_plain_constraints(self, text):
        cdef bytes block = text.block
        cdef Cursor start = block
        cdef Cursor cursor = start + <size_t>text.position
        cdef Cursor following
        cdef uint64_t line = text.line, count = 0
        self.last_newline = start + len(block) - 1
        while self.weights.size() + self.inequalities.degrees.size() + 2 <= MAX_CLAUSES:
            self.line = line
            following = self.take_constraint(cursor)
            if following == NULL:
                break
            cursor, line, count = following, self.line, count + 1
        text.position, text.line = cursor - start, line
        return count

    cdef inline Cursor past_spaces(self, Cursor cursor) noexcept:
        while is_space(cursor[0]) and cursor < self.last_newline:
            self.line += cursor[0] == c"\n"
            cursor += 1
        return cursor

    cdef Cursor take_constraint(self, Cursor cursor) except? NULL:
        """Past its `;`, or NULL with nothing added."""
        cdef int64_t degree
        cdef unsigned char relation
        self.term_coefficients.clear()
        self.term_literals.clear()
        cursor = self.past_spaces(cursor)
        while cursor[0] not in b"<>=":
            cursor = self.take_term(cursor)
            if cursor == NULL:
                return NULL
        relation = cursor[0]
        cursor += relation != c"="
        if cursor[0] != c"=" or (cursor := past_number(self.past_spaces(cursor + 1), &degree)) == NULL:
            return NULL
        cursor = self.past_spaces(cursor)
        if cursor[0] != c";":
            return NULL
        if relation != c"<":
            self.add_terms(1, degree)
        if relation != c">":
            self.add_terms(-1, degree)
        return cursor + 1

    cdef inline Cursor take_term(self, Cursor cursor) except? NULL:
        cdef int64_t coefficient
        cdef uint64_t variable = 0
        if (cursor := past_number(cursor, &coefficient)) == NULL:
            return NULL
        cursor = self.past_spaces(cursor)
        cdef bint negated = cursor[0] == c"~"
        if cursor[negated] != c"x" or (cursor := end_of_digits(cursor + negated + 1, &variable)) == NULL:
            return NULL
        if variable == 0 or variable > MAX_VARIABLE or not is_space(cursor[0]):
            return NULL
        self.term_coefficients.push_back(coefficient)
        self.term_literals.push_back(2 * variable + 1 - negated)
        return self.past_spaces(cursor)
