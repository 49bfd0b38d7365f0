cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.inverse cimport Inverse, Mark
from solvers.lp.simplex.sparse cimport Entry

# A column is its index, and the surplus of row i is ~i.
ctypedef int32_t Variable

cdef struct ColumnState:
    double value
    double reduced_cost
    double weight  # of steepest edge, while it is basic
    int32_t place  # among the basic ones; -1 if it is at a bound
    uint8_t lowest
    uint8_t highest

cdef struct RowState:
    double surplus
    double dual
    double weight
    int32_t place  # among the tight ones; -1 if it is not

cdef struct Change:
    double rate
    double product

cdef struct Snapshot:
    vector[ColumnState] columns
    vector[RowState] rows
    vector[uint32_t] basic
    vector[uint32_t] tight
    double cost
    Mark mark


@cython.final
cdef class Tableau:
    cdef vector[vector[Entry]] row_entries
    cdef vector[vector[Entry]] column_entries
    cdef vector[double] sides
    cdef vector[double] costs
    cdef vector[ColumnState] columns
    cdef vector[RowState] rows
    cdef vector[uint32_t] basic
    cdef vector[uint32_t] tight
    cdef Inverse inverse
    cdef double cost
    cdef size_t entry_count
    cdef uint64_t steps

    cdef bint needs_factoring
    cdef bint needs_refreshing
    cdef Snapshot saved

    cdef vector[double] by_column  # all 0 between uses
    cdef vector[Entry] normal  # the leaving variable, by basic column
    cdef vector[Entry] pivot_row  # the same, by tight row
    cdef vector[Entry] rates  # of the leaving variable, by column at a bound
    cdef double leaving_weight
    cdef vector[Entry] gathered
    cdef vector[Entry] edge  # how the columns move with the entering variable
    cdef vector[Entry] product
    cdef vector[Change] changes  # by row

    cdef int add_column(self, double cost) except -1
    cdef int add_row(self, vector[Entry]& entries, double side) except -1
    cdef int keep_rows(self, vector[uint32_t]& kept) except -1
    cdef int save(self) except -1
    cdef int restore(self) except -1
    cdef int solve(self, vector[Entry]& sides, vector[Entry]& values) except -1
    cdef int solve_transposed(self, vector[Entry]& sums, vector[Entry]& multipliers) except -1
    cdef void move(self, uint32_t column, double value) noexcept
    cdef double make_rows_tight(self) except -1
    cdef int express(self, Variable leaving) except -1
    cdef int gather_rates(self, vector[Entry]& entries) except -1
    cdef int pivot(self, Variable leaving, Variable entering, double rate, double step) except -1
    cdef int find_edge(self, Variable entering) except -1
    cdef int follow_edge(self, double rate, double step) except -1
    cdef void change_row(self, uint32_t index, double rate, double step) noexcept
    cdef int exchange(self, Variable leaving, Variable entering, double weight) except -1
    cdef void make_nonbasic(self, uint32_t column) noexcept
    cdef void loosen(self, uint32_t row) noexcept
