cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.factors cimport Factors
from solvers.lp.simplex.sparse cimport Entry, Span

cdef struct Update:
    int32_t row  # that has become tight; -1 if a column has come to a bound instead
    Span normal  # that row or column, by basic column
    Span edge  # how the columns moved
    double reciprocal  # of their inner product

cdef struct Mark:
    size_t updates
    size_t entries
    size_t rows
    size_t columns


@cython.final
cdef class Inverse:
    cdef Factors factors
    cdef vector[Update] updates
    cdef vector[Entry] entries
    cdef vector[uint32_t] rows  # that are tight, or were at some time since the factoring
    cdef vector[uint32_t] columns  # likewise basic
    cdef vector[double] by_row
    cdef vector[double] sides
    cdef vector[double] by_column
    cdef uint64_t steps
    cdef uint64_t factoring_steps
    cdef uint64_t updating_steps  # what the updates have added to the solutions' work

    cdef int resize(self, size_t rows, size_t columns) except -1
    cdef bint factor(
        self, vector[vector[Entry]]& matrix, vector[uint32_t]& tight, vector[uint32_t]& basic
    ) except -1
    cdef bint is_stale(self) noexcept
    cdef int update(
        self, int32_t row, vector[Entry]& normal, int32_t column, vector[Entry]& edge, double rate
    ) except -1
    cdef Mark mark(self) noexcept
    cdef int rewind(self, Mark mark) except -1
    cdef int solve(self, vector[Entry]& sides, vector[Entry]& values) except -1
    cdef int solve_transposed(self, vector[Entry]& sums, vector[Entry]& multipliers) except -1
