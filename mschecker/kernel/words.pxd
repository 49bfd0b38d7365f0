cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Weight, Wide

ctypedef const unsigned char* Cursor

cdef enum:
    PLAIN_DIGITS = 19  # So many always fit in 64 bits.
    WIDE_DIGITS = 37  # So many are always below 2^126.

cdef enum Expected:
    A_WEIGHT
    AN_ID
    A_VARIABLE
    A_MULTIPLIER
    A_DIVISOR
    AN_INDEX  # From here on, 0 is allowed.
    A_CUTOFF


cdef inline bint is_space(unsigned char letter) noexcept:
    return letter == c" " or c"\t" <= letter <= c"\r"


cdef inline Cursor past_blanks(Cursor cursor) noexcept:
    while cursor[0] <= c" " and cursor[0] != c"\n" and is_space(cursor[0]):
        cursor += 1
    return cursor


cdef inline Cursor end_of_digits(Cursor cursor, uint64_t* value) noexcept:
    """Read digits and return their end, or NULL if they are none or too many."""
    cdef Cursor start = cursor
    cdef uint64_t total = 0
    cdef unsigned int digit = cursor[0] - c"0"
    while digit < 10:
        total = 10 * total + digit
        cursor += 1
        digit = cursor[0] - c"0"
    value[0] = total
    if <size_t>(cursor - start - 1) >= PLAIN_DIGITS:
        return NULL
    return cursor


cdef inline Cursor past_digits(Cursor cursor, uint64_t* value) noexcept:
    """Read a word of plain digits and return the start of the next, or NULL for any other word."""
    cursor = end_of_digits(cursor, value)
    if cursor == NULL:
        return NULL
    if cursor[0] == c" ":
        return past_blanks(cursor + 1)
    return past_blanks(cursor) if is_space(cursor[0]) else NULL


@cython.final
cdef class Words:
    cdef Cursor cursor  # At a word, or at the \n that ends the line.
    cdef uint64_t variables
    cdef int version

    cdef bytes word(self)
    cdef bytes word_at(self, Cursor start)
    cdef uint64_t unusual_natural(self, Expected what) except? 0
    cdef uint64_t unusual_id(self, uint64_t next_id) except 0
    cdef Wide long_factor(self, Expected what) except 0
    cdef Literal unusual_literal(self) except 0
    cdef int expect(self, unsigned char letter) except -1
    cdef int refuse_rest(self) except -1
    cdef int literals(self, vector[Literal]& literals, unsigned char closer) except -1

    cdef inline bint skip(self, unsigned char letter) noexcept:
        """Take the next word if it is this one letter."""
        if self.cursor[0] != letter or not is_space(self.cursor[1]):
            return False
        self.cursor = past_blanks(self.cursor + 1)
        return True

    cdef inline bint skip_either_case(self, unsigned char letter) noexcept:
        return self.skip(letter) or self.skip(letter - 32)

    cdef inline bint names(self, const char* rule) noexcept:
        """Take the next word if it is this rule."""
        cdef Cursor cursor = self.cursor
        while rule[0]:
            if cursor[0] | 32 != rule[0]:
                return False
            cursor += 1
            rule += 1
        if not is_space(cursor[0]):
            return False
        self.cursor = past_blanks(cursor)
        return True

    cdef inline int finish(self) except -1:
        return 0 if self.cursor[0] == c"\n" else self.refuse_rest()

    cdef inline uint64_t natural(self, Expected what) except? 0:
        cdef uint64_t value
        cdef Cursor following = past_digits(self.cursor, &value)
        if following == NULL or (value == 0 and what < AN_INDEX):
            return self.unusual_natural(what)
        self.cursor = following
        return value

    cdef inline uint64_t cited_id(self, uint64_t next_id) except 0:
        cdef uint64_t value
        cdef bint back = self.cursor[0] == c"-"
        cdef Cursor following = past_digits(self.cursor + back, &value)
        if following == NULL or value == 0 or (back and (self.version < 2 or value >= next_id)):
            return self.unusual_id(next_id)
        self.cursor = following
        return next_id - value if back else value

    cdef inline Wide factor(self, Expected what) except 0:
        cdef uint64_t value
        cdef Cursor following = past_digits(self.cursor, &value)
        if following == NULL or value == 0:
            return self.long_factor(what)
        self.cursor = following
        return <Wide>value

    cdef inline Weight weight(self) except? 0:
        return self.natural(A_WEIGHT)

    cdef inline Literal literal(self) except 0:
        cdef uint64_t variable
        cdef bint negative = self.cursor[0] == c"-"
        cdef Cursor following = past_digits(self.cursor + negative, &variable)
        if following == NULL or variable == 0 or variable > self.variables:
            return self.unusual_literal()
        self.cursor = following
        return 2 * variable + 1 - negative


cdef class Steps:
    cdef Words words
    cdef public list journal

    cdef int apply(self) except -1
