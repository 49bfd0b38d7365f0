cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.sparse cimport Entry

cdef struct Pivot:
    uint32_t row
    uint32_t column
    double value


@cython.final
cdef class Elimination:
    cdef vector[vector[Entry]] rows
    cdef vector[vector[uint32_t]] holders  # by column; some may be rows that are gone
    cdef vector[uint32_t] counts  # by column: the rows that it is still in
    cdef vector[vector[uint32_t]] columns_by_count  # A column stays under the counts that it once had.
    cdef vector[uint32_t] single_rows
    cdef vector[int32_t] positions  # by column, in the pivot's row
    cdef size_t least_count
    cdef uint64_t steps

    cdef Pivot pivot
    cdef vector[Entry] pivot_row  # without the pivot
    cdef vector[Entry] multipliers  # by row

    cdef int start(self, size_t size) except -1
    cdef int add(self, uint32_t row, uint32_t column, double value) except -1
    cdef int file_all(self) except -1
    cdef int file(self, uint32_t column) except -1
    cdef bint choose(self) except -1
    cdef bint choose_single_row(self) except -1
    cdef size_t consider(self, uint32_t column, size_t least_fill) noexcept
    cdef int eliminate(self) except -1
    cdef int clear_column_in(self, uint32_t row) except -1
