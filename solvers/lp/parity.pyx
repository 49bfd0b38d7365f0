"""Zero-half cuts, by elimination modulo 2 (Koster, Zymolka and Kutschka, 2009).

Half of a sum of rows cuts the point if its right side is odd, and its slack together with the
fractional values under its odd coefficients stays below 1.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.lp.program cimport Program
from solvers.lp.rounding cimport Rounding
from solvers.lp.rows cimport Row, Rows
from solvers.sat.inequalities cimport Summand


cdef extern from *:
    int bits_in "__builtin_popcountll"(uint64_t) noexcept nogil
    int lowest_bit "__builtin_ctzll"(uint64_t) noexcept nogil


cdef double TOLERANCE = 1e-6
cdef double MOST_LOSS = 0.9
cdef double LARGEST_MASS = 1e12
cdef size_t MOST_ROWS = 6000


@cython.final
cdef class Parity:
    """Each line of the matrix is a set of bits: the odd columns, then the rows summed, then the odd side."""

    cdef Rounding rounding
    cdef Program program
    cdef Rows rows
    cdef vector[double] losses  # by bit
    cdef vector[int32_t] bit_of  # by variable
    cdef vector[uint32_t] sources  # the pool's row for each bit past the columns
    cdef size_t column_count
    cdef size_t width
    cdef vector[uint64_t] matrix
    cdef vector[char] is_spent  # by line: whether it was a pivot

    def __init__(self, Rounding rounding):
        self.rounding, self.program, self.rows = rounding, rounding.program, rounding.rows

    def separate(self, size_t most):
        """Put violated cuts in the pool, and return how many."""
        cdef vector[pair[double, size_t]] ranked
        cdef size_t line, rank, found = 0
        cdef double loss
        self.choose_columns()
        self.choose_rows()
        self.fill()
        self.eliminate()
        for line in range(self.sources.size()):
            if self.has(line, self.losses.size()):
                loss = self.loss_of(line)
                if loss < MOST_LOSS:
                    ranked.push_back(pair[double, size_t]((loss - 1) / sqrt(self.rows_in(line)), line))
        sort(ranked.begin(), ranked.end())
        for rank in range(min(ranked.size(), 2 * most)):
            if found < most:
                found += self.cut_from(ranked[rank].second)
        return found

    cdef inline bint has(self, size_t line, size_t bit) noexcept:
        return self.matrix[line * self.width + bit // 64] >> bit % 64 & 1

    cdef inline void flip(self, size_t line, size_t bit) noexcept:
        self.matrix[line * self.width + bit // 64] ^= <uint64_t>1 << bit % 64

    cdef int choose_columns(self) except -1:
        """The fractional variables, those nearest to a half first."""
        cdef vector[pair[double, uint32_t]] ranked
        cdef uint32_t variable
        cdef double loss
        cdef size_t rank
        for variable in self.program.variables:
            loss = min(self.rows.point[2 * variable], self.rows.point[2 * variable + 1])
            if loss > TOLERANCE:
                ranked.push_back(pair[double, uint32_t](-loss, variable))
        sort(ranked.begin(), ranked.end())
        self.bit_of.assign(self.program.columns.size(), -1)
        self.losses.clear()
        for rank in range(ranked.size()):
            self.bit_of[ranked[rank].second] = rank
            self.losses.push_back(-ranked[rank].first)
        self.column_count = ranked.size()
        return 0

    cdef int choose_rows(self) except -1:
        """The tightest rows of the pool that hold a fractional variable, and no other than the program's."""
        cdef vector[pair[double, uint32_t]] ranked
        cdef uint32_t index
        cdef Row* row
        cdef Summand summand
        cdef bint is_fractional
        cdef double slack
        for index in range(self.rows.rows.size()):
            row, is_fractional = &self.rows.rows[index], False
            for summand in row.inequality.summands:
                is_fractional |= self.bit_of[summand.literal >> 1] >= 0
                if self.program.columns[summand.literal >> 1] < 0:
                    break
            else:
                slack = max(self.rows.surplus(&row.inequality), 0.0)
                if is_fractional and slack < MOST_LOSS and row.mass < LARGEST_MASS:
                    # Short rows, and those of the program, make better cuts.
                    slack += TOLERANCE / 2 * (not row.in_program) + row.mass * 1e-11
                    ranked.push_back(pair[double, uint32_t](slack, index))
            self.program.propagator.ticks += 1 + row.inequality.summands.size() // 2
        sort(ranked.begin(), ranked.end())
        self.sources.clear()
        for index in range(min(ranked.size(), MOST_ROWS)):
            self.sources.push_back(ranked[index].second)
            self.losses.push_back(ranked[index].first)
        return 0

    cdef int fill(self) except -1:
        """A literal above a half is written as 1 less its negation."""
        cdef size_t line, side = self.losses.size()
        cdef Row* row
        cdef Summand summand
        cdef double value
        self.width = side // 64 + 1
        self.is_spent.assign(self.sources.size(), False)
        self.matrix.assign(self.width * self.sources.size(), 0)
        for line in range(self.sources.size()):
            row = &self.rows.rows[self.sources[line]]
            self.flip(line, self.column_count + line)
            if row.inequality.degree & 1:
                self.flip(line, side)
            for summand in row.inequality.summands:
                if summand.coefficient & 1:
                    if self.bit_of[summand.literal >> 1] >= 0:
                        self.flip(line, self.bit_of[summand.literal >> 1])
                    value = self.rows.point[summand.literal & ~1]
                    if (value > 0.5) != (summand.literal & 1):
                        self.flip(line, side)
        return 0

    cdef int eliminate(self) except -1:
        """Clear each column with a line that has no slack. That of fewest rows keeps the cuts sparse."""
        cdef size_t column, line, pivot, word, sums = 0, lines = self.sources.size()
        cdef vector[uint32_t] summed = vector[uint32_t](lines, 1)
        cdef vector[char] may_pivot
        cdef vector[size_t] holders
        cdef uint64_t* matrix = self.matrix.data()
        for line in range(lines):
            may_pivot.push_back(self.losses[self.column_count + line] <= TOLERANCE)
        for column in range(self.column_count):
            holders.clear()
            pivot = lines
            for line in range(lines):
                if not self.is_spent[line] and self.has(line, column):
                    holders.push_back(line)
                    if may_pivot[line] and (pivot == lines or summed[line] < summed[pivot]):
                        pivot = line
            if pivot == lines:
                continue
            self.is_spent[pivot] = True
            for line in holders:
                if line != pivot:
                    sums += 1
                    summed[line] = min(summed[line] + summed[pivot], <uint32_t>lines)
                    for word in range(self.width):
                        matrix[line * self.width + word] ^= matrix[pivot * self.width + word]
        self.program.propagator.ticks += (sums * self.width + 2 * lines * self.column_count) // 8
        return 0

    cdef double loss_of(self, size_t line) noexcept:
        cdef size_t word, bit
        cdef uint64_t bits
        cdef double loss = 0
        for word in range(self.width):
            bits = self.matrix[line * self.width + word]
            while bits and loss < MOST_LOSS:
                bit = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                loss += self.losses[bit] if bit < self.losses.size() else 0
        return loss

    cdef size_t rows_in(self, size_t line) noexcept:
        """With its odd columns: a guess at the cut's length."""
        cdef size_t word, count = 0
        for word in range(self.width):
            count += bits_in(self.matrix[line * self.width + word])
        return count

    cdef bint cut_from(self, size_t line) except -1:
        cdef size_t source
        self.rounding.sum.clear()
        for source in range(self.sources.size()):
            if self.has(line, self.column_count + source):
                self.rounding.sum.add(&self.rows.rows[self.sources[source]].inequality, 1)
        return self.rounding.cut(2)
