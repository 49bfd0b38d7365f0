cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, strlen

cdef extern from *:
    ctypedef unsigned long long uint128 "unsigned __int128"

cdef enum:
    BUFFER_BYTES = 1 << 18
    # No word of a step is longer, so one test for room is enough for each.
    WORD_BYTES = 64
    GROUP = 10000
    # Lower ids are as short as a relative one, and easier to read.
    FIRST_LONG_ID = 100


@cython.final
cdef class ProofWriter:
    cdef object sink
    cdef char buffer[BUFFER_BYTES + WORD_BYTES]
    cdef size_t used
    cdef char digit_groups[4 * GROUP + 4]
    cdef readonly uint64_t flushed
    cdef readonly bint classic
    cdef readonly int version
    cdef public int64_t next_id
    cdef public int next_variable
    # The next id when the present step began, from which its relative ids count.
    cdef int64_t step_id
    # In a relocatable part, the first id that is the part's own. Otherwise 0.
    cdef int64_t own_from

    cpdef int flush(self) except -1
    cdef char* write_long(self, char* out, uint64_t value) noexcept
    cdef char* write_wide(self, char* out, uint128 value) noexcept

    cdef inline char* room(self) except NULL:
        if self.used >= BUFFER_BYTES:
            self.flush()
        return self.buffer + self.used

    cdef inline char* write_digits(self, char* out, uint64_t value) noexcept:
        """Write four digits at a time from a table, and return where they end."""
        cdef uint32_t high, low, zeros
        if value >= GROUP * GROUP:
            return self.write_long(out, value)
        high = <uint32_t>value // GROUP
        low = <uint32_t>value % GROUP
        if high == 0:
            zeros = <uint32_t>(low < 10) + <uint32_t>(low < 100) + <uint32_t>(low < 1000)
            memcpy(out, self.digit_groups + 4 * low + zeros, 4)
            return out + 4 - zeros
        zeros = <uint32_t>(high < 10) + <uint32_t>(high < 100) + <uint32_t>(high < 1000)
        memcpy(out, self.digit_groups + 4 * high + zeros, 4)
        memcpy(out + 4 - zeros, self.digit_groups + 4 * low, 4)
        return out + 8 - zeros

    cdef inline int begin(self, const char* rule) except -1:
        """Start the line `t RULE`."""
        self.room()[0] = c"t"
        self.used += 1
        self.step_id = self.next_id
        return self.word(rule)

    cdef inline int64_t begin_adding(self, const char* rule, int64_t clauses) except -1:
        """Start the line `t RULE ID` of a step that adds so many clauses, and return the first id."""
        self.begin(rule)
        if self.version == 1:
            self.number(self.next_id)
        else:
            self.word("+")
        self.next_id += clauses
        return self.next_id - clauses

    cdef inline int word(self, const char* text) except -1:
        cdef char* out = self.room()
        cdef size_t length = strlen(text)
        out[0] = c" "
        memcpy(out + 1, text, length)
        self.used += length + 1
        return 0

    cdef inline int number(self, uint64_t value) except -1:
        """Add a weight or a count."""
        cdef char* out = self.room()
        out[0] = c" "
        self.used = self.write_digits(out + 1, value) - self.buffer
        return 0

    cdef inline int wide(self, uint128 value) except -1:
        """Add a multiplier or a divisor."""
        cdef char* out = self.room()
        out[0] = c" "
        self.used = self.write_wide(out + 1, value) - self.buffer
        return 0

    cdef inline bint is_relative(self, int64_t id, int64_t distance) noexcept:
        if self.own_from:
            return id >= self.own_from
        return self.version != 1 and id >= FIRST_LONG_ID and 10 * distance < id

    cdef inline int cite(self, int64_t id) except -1:
        """Add the id of a clause that was there when the step began."""
        cdef char* out = self.room()
        cdef int64_t distance = self.step_id - id
        cdef int relative = self.is_relative(id, distance)
        out[0] = c" "
        out[1] = c"-"
        self.used = self.write_digits(out + 1 + relative, distance if relative else id) - self.buffer
        return 0

    cdef inline int literal(self, int value) except -1:
        cdef char* out = self.room()
        cdef int negative = value < 0
        out[0] = c" "
        out[1] = c"-"
        self.used = self.write_digits(out + 1 + negative, -value if negative else value) - self.buffer
        return 0

    cdef inline int end_line(self) except -1:
        self.room()[0] = c"\n"
        self.used += 1
        return 0

    cdef inline int end_list(self) except -1:
        """Finish a step whose last list needs its closing 0."""
        memcpy(self.room(), b" 0\n", 3)
        self.used += 3
        return 0
