cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.markowitz cimport Elimination
from solvers.lp.simplex.sparse cimport Entry, Span

cdef struct Stage:
    uint32_t row
    uint32_t column
    double reciprocal  # of the pivot

cdef struct Combination:
    uint32_t row
    Span multipliers


@cython.final
cdef class Factors:
    cdef Elimination elimination
    cdef vector[Stage] stages
    cdef vector[Combination] combinations  # L
    cdef vector[Span] upper_rows  # by stage
    cdef vector[Span] upper_columns  # by stage
    cdef vector[Entry] entries
    cdef vector[uint32_t] numbers  # by column: its place among those factored, and later its stage
    cdef uint64_t steps

    cdef bint factor(
        self, vector[vector[Entry]]& matrix, vector[uint32_t]& rows, vector[uint32_t]& columns, size_t width
    ) except -1
    cdef int record_stage(self, vector[uint32_t]& rows, vector[uint32_t]& columns) except -1
    cdef int transpose_upper(self) except -1
    cdef void solve(self, double* by_row, double* by_column) noexcept
    cdef void solve_transposed(self, double* by_column, double* by_row) noexcept
