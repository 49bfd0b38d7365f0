cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.inverse cimport Entry, Inverse

# A column is its index, and the surplus of row i is ~i.
ctypedef int32_t Variable

cdef struct ColumnState:
    double value
    double reduced_cost
    double weight  # of steepest edge, while it is basic
    int32_t line  # in the inverse; -1 if it is at a bound
    uint8_t lowest
    uint8_t highest

cdef struct RowState:
    double surplus
    double dual
    double weight
    int32_t place  # in the inverse; -1 unless it is tight

cdef struct Change:
    double rate
    double product


@cython.final
cdef class Tableau:
    cdef vector[vector[Entry]] row_entries
    cdef vector[vector[Entry]] column_entries
    cdef vector[double] sides
    cdef vector[double] costs
    cdef vector[ColumnState] columns
    cdef vector[RowState] rows
    cdef vector[uint32_t] basic  # by line
    cdef vector[uint32_t] tight  # by place
    cdef Inverse inverse
    cdef double cost
    cdef size_t entry_count
    cdef uint64_t steps

    cdef vector[double] dense_rates
    cdef vector[Entry] rates  # of the leaving variable, by column at a bound
    cdef double leaving_weight
    cdef vector[Entry] gathered
    cdef vector[Entry] product
    cdef vector[Change] changes  # by row

    cdef int add_column(self, double cost) except -1
    cdef int add_row(self, vector[Entry]& entries, double side) except -1
    cdef int keep_rows(self, vector[uint32_t]& kept) except -1
    cdef int copy_state(self, Tableau other) except -1
    cdef void move(self, uint32_t column, double value) noexcept
    cdef double make_rows_tight(self) except -1
    cdef int express(self, Variable leaving) except -1
    cdef int pivot(self, Variable leaving, Variable entering, double rate, double step) except -1
    cdef int update_lines(self, Variable entering, double rate, double step) except -1
    cdef int exchange(self, Variable leaving, Variable entering, double rate) except -1
