"""The inverse of the basis' kernel: its tight rows, over its basic columns. Rows with slack have no part.

It is the kernel's factors from some pivots ago, and an update for each pivot since. A pivot has moved the
point along an edge until one more row or bound held. So a solution for the kernel before it becomes one for
the kernel after it by a move along that edge. New rows need no update, and dropping updates undoes pivots.
"""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.factors cimport Factors
from solvers.lp.simplex.sparse cimport Entry, appended, inner_product, subtract

cdef double NEGLIGIBLE = 1e-11
cdef size_t MOST_UPDATES = 200


cdef int gather(double* dense, vector[uint32_t]& indices, vector[Entry]& entries) except -1:
    """Empty the array into a list, without a branch that the processor would have to guess."""
    cdef uint32_t index
    cdef size_t count = 0
    entries.resize(indices.size())
    cdef Entry* target = entries.data()
    for index in indices:
        target[count].index, target[count].value = index, dense[index]
        count += fabs(dense[index]) > NEGLIGIBLE
        dense[index] = 0
    entries.resize(count)
    return 0


@cython.final
cdef class Inverse:
    def __init__(self):
        self.factors = Factors()

    cdef int resize(self, size_t rows, size_t columns) except -1:
        self.by_row.resize(rows)
        self.sides.resize(rows)
        self.by_column.resize(columns)
        return 0

    cdef bint factor(
        self, vector[vector[Entry]]& matrix, vector[uint32_t]& tight, vector[uint32_t]& basic
    ) except -1:
        """False if it is too much work. If the kernel is singular, `factors` have a part that is not."""
        cdef uint64_t start = self.factors.steps
        self.rewind(Mark(0, 0, 0, 0))
        self.rows, self.columns = tight, basic
        cdef bint is_done = self.factors.factor(matrix, tight, basic, self.by_column.size())
        self.factoring_steps, self.updating_steps = self.factors.steps - start, 0
        return is_done

    cdef bint is_stale(self) noexcept:
        return self.updating_steps > self.factoring_steps + 1000 or self.updates.size() >= MOST_UPDATES

    cdef int update(
        self, int32_t row, vector[Entry]& normal, int32_t column, vector[Entry]& edge, double rate
    ) except -1:
        """`row` has become tight and `column` basic; either may be -1."""
        cdef Update update
        update.row, update.reciprocal = row, 1 / rate
        update.normal = appended(self.entries, normal)
        update.edge = appended(self.entries, edge)
        self.updates.push_back(update)
        if row >= 0:
            self.rows.push_back(row)
        if column >= 0:
            self.columns.push_back(column)
        return 0

    cdef Mark mark(self) noexcept:
        return Mark(self.updates.size(), self.entries.size(), self.rows.size(), self.columns.size())

    cdef int rewind(self, Mark mark) except -1:
        """The kernel must not have been factored since the mark."""
        self.updates.resize(mark.updates)
        self.entries.resize(mark.entries)
        self.rows.resize(mark.rows)
        self.columns.resize(mark.columns)
        return 0

    cdef int solve(self, vector[Entry]& sides, vector[Entry]& values) except -1:
        """From tight rows to basic columns. Other columns may come out with a rounding error."""
        cdef double* by_column = self.by_column.data()
        cdef Entry* entries = self.entries.data()
        cdef Entry entry
        cdef Update update
        cdef double excess
        cdef uint64_t steps = 0
        for entry in sides:
            self.by_row[entry.index] = self.sides[entry.index] = entry.value
        self.factors.solve(self.by_row.data(), by_column)
        for update in self.updates:
            excess = inner_product(by_column, entries, update.normal)
            if update.row >= 0:
                excess -= self.sides[update.row]
            steps += 12 + update.normal.end - update.normal.start
            if fabs(excess) > NEGLIGIBLE:
                subtract(by_column, excess * update.reciprocal, entries, update.edge)
                steps += 10 + 3 * (update.edge.end - update.edge.start) // 2
        for entry in sides:
            self.by_row[entry.index] = self.sides[entry.index] = 0
        self.updating_steps += steps
        self.steps += steps + 3 * self.columns.size()
        return gather(by_column, self.columns, values)

    cdef int solve_transposed(self, vector[Entry]& sums, vector[Entry]& multipliers) except -1:
        """From basic columns to tight rows. Other rows may come out with a rounding error."""
        cdef double* by_column = self.by_column.data()
        cdef Entry* entries = self.entries.data()
        cdef Entry entry
        cdef Update* update
        cdef size_t index
        cdef double multiplier
        cdef uint64_t steps = self.entries.size() + 15 * self.updates.size()
        for entry in sums:
            by_column[entry.index] = entry.value
        for index in reversed(range(self.updates.size())):
            update = &self.updates[index]
            multiplier = inner_product(by_column, entries, update.edge) * update.reciprocal
            if fabs(multiplier) > NEGLIGIBLE:
                subtract(by_column, multiplier, entries, update.normal)
                if update.row >= 0:
                    self.sides[update.row] += multiplier
        self.factors.solve_transposed(by_column, self.by_row.data())
        for index in range(self.updates.size()):
            update = &self.updates[index]
            if update.row >= 0:
                self.by_row[update.row] += self.sides[update.row]
                self.sides[update.row] = 0
        for index in self.columns:
            by_column[index] = 0
        self.updating_steps += steps
        self.steps += steps + 4 * self.rows.size()
        return gather(self.by_row.data(), self.rows, multipliers)
