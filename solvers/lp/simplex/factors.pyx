"""The sparse triangular factors of some rows and columns of a matrix, under their indices in all of it."""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport UINT32_MAX, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.markowitz cimport Elimination
from solvers.lp.simplex.sparse cimport Entry, Span, inner_product, subtract

cdef double NEGLIGIBLE = 1e-13
# Factoring cannot pause. This is some tenths of a second.
cdef uint64_t MOST_STEPS = 600_000_000


cdef Span append_renamed(vector[Entry]& array, vector[Entry]& entries, vector[uint32_t]& names) except *:
    cdef Entry entry
    cdef size_t start = array.size()
    for entry in entries:
        if fabs(entry.value) > NEGLIGIBLE:
            array.push_back(Entry(names[entry.index], entry.value))
    return Span(start, array.size())


@cython.final
cdef class Factors:
    def __init__(self):
        self.elimination = Elimination()

    cdef bint factor(
        self, vector[vector[Entry]]& matrix, vector[uint32_t]& rows, vector[uint32_t]& columns, size_t width
    ) except -1:
        """False if it is too much work. Rows and columns that make it singular get no stage."""
        cdef Elimination elimination = self.elimination
        cdef size_t place
        cdef Entry entry
        self.stages.clear()
        self.combinations.clear()
        self.upper_rows.clear()
        self.entries.clear()
        self.numbers.assign(width, UINT32_MAX)
        elimination.steps = 0
        elimination.start(rows.size())
        for place in range(columns.size()):
            self.numbers[columns[place]] = place
        for place in range(rows.size()):
            self.steps += 2 * matrix[rows[place]].size()
            for entry in matrix[rows[place]]:
                if self.numbers[entry.index] != UINT32_MAX:
                    elimination.add(place, self.numbers[entry.index], entry.value)
        elimination.file_all()
        while elimination.steps < MOST_STEPS and elimination.choose():
            elimination.eliminate()
            self.record_stage(rows, columns)
        self.transpose_upper()
        self.steps += elimination.steps + 10 * self.entries.size() + width // 2
        return elimination.steps < MOST_STEPS

    cdef int record_stage(self, vector[uint32_t]& rows, vector[uint32_t]& columns) except -1:
        cdef Elimination elimination = self.elimination
        cdef uint32_t row = rows[elimination.pivot.row]
        self.stages.push_back(Stage(row, columns[elimination.pivot.column], 1 / elimination.pivot.value))
        self.upper_rows.push_back(append_renamed(self.entries, elimination.pivot_row, columns))
        if not elimination.multipliers.empty():
            self.combinations.push_back(
                Combination(row, append_renamed(self.entries, elimination.multipliers, rows))
            )
        return 0

    cdef int transpose_upper(self) except -1:
        """Columns without a stage share a last list, which nothing reads."""
        cdef size_t stage, position, end = self.entries.size()
        cdef Span* span
        self.numbers.assign(self.numbers.size(), self.stages.size())
        self.upper_columns.assign(self.stages.size() + 1, Span(0, 0))
        for stage in range(self.stages.size()):
            self.numbers[self.stages[stage].column] = stage
        for stage in range(self.stages.size()):
            for position in range(self.upper_rows[stage].start, self.upper_rows[stage].end):
                self.upper_columns[self.numbers[self.entries[position].index]].end += 1
        for stage in range(self.upper_columns.size()):
            self.upper_columns[stage], end = Span(end, end), end + self.upper_columns[stage].end
        self.entries.resize(end)
        for stage in range(self.stages.size()):
            for position in range(self.upper_rows[stage].start, self.upper_rows[stage].end):
                span = &self.upper_columns[self.numbers[self.entries[position].index]]
                self.entries[span.end] = Entry(self.stages[stage].row, self.entries[position].value)
                span.end += 1
        return 0

    cdef void solve(self, double* by_row, double* by_column) noexcept:
        """The columns' values that give the rows these sums. It leaves the rows' sums 0."""
        cdef Entry* entries = self.entries.data()
        cdef Stage* stages = self.stages.data()
        cdef Combination combination
        cdef size_t stage, steps = 2 * (self.stages.size() + self.combinations.size())
        cdef double value
        for combination in self.combinations:
            if fabs(by_row[combination.row]) > NEGLIGIBLE:
                subtract(by_row, by_row[combination.row], entries, combination.multipliers)
                steps += 10 + 2 * (combination.multipliers.end - combination.multipliers.start)
        for stage in reversed(range(self.stages.size())):
            value, by_row[stages[stage].row] = by_row[stages[stage].row], 0
            if fabs(value) > NEGLIGIBLE:
                value = by_column[stages[stage].column] = value * stages[stage].reciprocal
                subtract(by_row, value, entries, self.upper_columns[stage])
                steps += 15 + 2 * (self.upper_columns[stage].end - self.upper_columns[stage].start)
        self.steps += steps

    cdef void solve_transposed(self, double* by_column, double* by_row) noexcept:
        """The rows' multipliers that give the columns these sums. Both arrays hold leftovers afterwards."""
        cdef Entry* entries = self.entries.data()
        cdef Stage* stages = self.stages.data()
        cdef Combination combination
        cdef size_t stage, steps = 2 * self.stages.size()
        cdef double value
        for stage in range(self.stages.size()):
            value = by_column[stages[stage].column]
            if fabs(value) > NEGLIGIBLE:
                value = by_row[stages[stage].row] = value * stages[stage].reciprocal
                subtract(by_column, value, entries, self.upper_rows[stage])
                steps += 15 + 2 * (self.upper_rows[stage].end - self.upper_rows[stage].start)
        for stage in reversed(range(self.combinations.size())):
            combination = self.combinations[stage]
            by_row[combination.row] -= inner_product(by_row, entries, combination.multipliers)
            steps += 8 + combination.multipliers.end - combination.multipliers.start
        self.steps += steps
