"""The per-byte loops of WCNF: text into a formula's arrays, and back.

The scanner knows plain integers, `h` and comments. Any other word goes to a method of its Python subclass
in `wcnf_reader.py`, which has the rest of the grammar and all the messages.
"""

from libc.stdint cimport UINT64_MAX, uint64_t
from libcpp.string cimport string

from msformats.blanks cimport Cursor, is_blank, next_word
from msformats.formula cimport Formula

from msformats.formula import MAX_VARIABLE

cdef enum:
    LONGEST_WORD = 64
    PLAIN_DIGITS = 19  # So many always fit in 64 bits.

MAX_WORD = LONGEST_WORD
MAX_CLAUSES = 500_000_000
MAX_WEIGHT = 2**63 - 1
MAX_TOTAL = 2**64 - 2

cdef uint64_t HARD = UINT64_MAX
cdef uint64_t HIGHEST_VARIABLE = MAX_VARIABLE
cdef uint64_t MOST_CLAUSES = MAX_CLAUSES
cdef uint64_t HEAVIEST = MAX_WEIGHT
cdef uint64_t HEAVIEST_TOTAL = MAX_TOTAL


cdef inline Cursor end_of_word(Cursor cursor, Cursor end) noexcept:
    while cursor < end and not is_blank(cursor[0]):
        cursor += 1
    return cursor


cdef class Scanner:
    cdef readonly Formula formula
    cdef readonly uint64_t line
    cdef readonly uint64_t clause_line  # Where the open clause began, or 0 between clauses.
    cdef readonly uint64_t total
    cdef readonly bint weights_differ  # Among the clauses that the top made hard.
    cdef public uint64_t top
    cdef public bint weighted
    cdef public bint plain  # If not, every word goes to `other_word`.
    cdef readonly uint64_t weight  # Of the open clause.
    cdef uint64_t top_weight
    cdef bint in_comment
    cdef bytes unfinished

    # The file's habits, for `misreadings.py`.
    cdef readonly bint has_hard_clause
    cdef readonly uint64_t closed_line  # Where the last clause ended.
    cdef readonly uint64_t closing_lines
    cdef readonly uint64_t spanning_clauses
    cdef readonly uint64_t shared_lines  # Those on which a clause begins after another.
    cdef readonly uint64_t first_shared_line
    cdef readonly bint shares_empty_clause
    cdef uint64_t last_shared_line

    def __init__(self):
        self.formula = Formula()
        self.line = 1
        self.top = HARD
        self.weighted = self.plain = True
        self.unfinished = b""

    def scan(self, bytes block):
        """Take the next block of text. The last must end in a blank."""
        cdef bytes text = self.unfinished + block
        cdef Cursor cursor = text
        cdef Cursor end = cursor + len(text)
        cdef Cursor stop
        self.unfinished = b""
        while True:
            cursor = next_word(cursor, end, &self.in_comment, &self.line)
            if cursor == NULL:
                return
            stop = self.take_plain_word(cursor) if self.plain else NULL
            if stop == NULL:
                stop = end_of_word(cursor, end)
                if stop == end and stop - cursor <= LONGEST_WORD:
                    self.unfinished = cursor[:stop - cursor]
                    return
                self.other_word(cursor[:min(stop - cursor, LONGEST_WORD + 1)])
            cursor = stop

    cdef inline Cursor take_plain_word(self, Cursor word) except? NULL:
        """The end of the word, or NULL if it is not plain. The zero byte after the text is not."""
        cdef bint negative = word[0] == c"-"
        cdef Cursor digits = word + negative
        cdef Cursor cursor = digits
        cdef uint64_t value = 0
        while c"0" <= cursor[0] <= c"9":
            value = 10 * value + (cursor[0] - c"0")
            cursor += 1
        if cursor == digits:
            return self.take_letter(word)
        if cursor - digits > PLAIN_DIGITS or not is_blank(cursor[0]):
            return NULL
        if self.clause_line or not self.weighted:
            if value > HIGHEST_VARIABLE or (negative and value == 0):
                return NULL
            self.add_literal(-<int>value if negative else <int>value)
        elif negative or value > HEAVIEST:
            return NULL
        elif value >= self.top:
            self.open_at_top(value)
        else:
            self.open_clause(value)
        return cursor

    cdef Cursor take_letter(self, Cursor word) except? NULL:
        if word[0] == c"h" and is_blank(word[1]) and not self.clause_line:
            self.open_clause(HARD)
            return word + 1
        return NULL

    def skip_line(self):
        self.in_comment = True

    cpdef int open_clause(self, uint64_t weight) except -1:
        if weight != HARD:
            if weight > HEAVIEST_TOTAL - self.total:
                self.refuse("the soft weights sum to 2^64 - 1 or more: scale them down")
            self.total += weight
        self.weight = weight
        self.clause_line = self.line
        if self.line == self.closed_line:
            self.note_shared_line()
        return 0

    cdef void note_shared_line(self) noexcept:
        self.shared_lines += self.line != self.last_shared_line
        self.last_shared_line = self.line
        self.first_shared_line = self.first_shared_line or self.line
        self.shares_empty_clause |= self.formula.length(self.formula.size() - 1) == 0

    def withdraw_clause(self):
        """Drop the open clause, and return its literals as written."""
        cdef size_t start = self.formula.starts.back(), position
        cdef size_t stop = self.formula.literals.size()
        literals = [self.formula.literals[position] for position in range(start, stop)]
        self.formula.literals.resize(start)
        self.clause_line = 0
        return literals

    cpdef int open_at_top(self, uint64_t weight) except -1:
        self.weights_differ |= self.top_weight != 0 and self.top_weight != weight
        self.top_weight = weight
        return self.open_clause(HARD)

    cpdef int take_literal(self, int literal) except -1:
        return self.add_literal(literal)

    cdef inline int add_literal(self, int literal) except -1:
        if not self.clause_line:
            self.open_clause(1)
        if literal:
            self.formula.literals.push_back(literal)
            return 0
        if self.formula.size() == MOST_CLAUSES:
            self.refuse(f"the clauses are over the limit of {MAX_CLAUSES:,}")
        self.has_hard_clause |= self.weight == HARD
        self.closing_lines += self.line != self.closed_line
        self.spanning_clauses += self.line != self.clause_line
        if self.clause_line == self.closed_line:
            self.shares_empty_clause |= self.formula.literals.size() == self.formula.starts.back()
        self.clause_line, self.closed_line = 0, self.line
        return self.formula.close_clause(self.weight)


cdef inline int append_number(string& text, uint64_t value) except -1:
    cdef char digits[21]
    cdef int start = 20
    digits[start] = c" "
    while value or start == 20:
        start -= 1
        digits[start] = c"0" + value % 10
        value //= 10
    text.append(digits + start, 21 - start)
    return 0


def clause_lines(Formula formula, size_t start, size_t stop):
    """The clauses from `start` up to `stop` as WCNF."""
    cdef string text
    cdef size_t index
    cdef int position, literal
    for index in range(start, min(stop, formula.size())):
        if formula.is_hard(index):
            text.append(b"h ")
        else:
            append_number(text, formula.weights[index])
        for position in range(formula.length(index)):
            literal = formula.first(index)[position]
            if literal < 0:
                text.push_back(c"-")
            append_number(text, abs(literal))
        text.append(b"0\n")
    return <bytes>text
