"""Gaussian elimination of a sparse square matrix, in an order that keeps it sparse (Markowitz, 1957)."""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport SIZE_MAX, int32_t, uint32_t
from libcpp.vector cimport vector

from solvers.lp.simplex.sparse cimport Entry

cdef double LEAST_PIVOT = 1e-8
# A pivot is at least this share of its column's largest entry.
cdef double THRESHOLD = 0.1
cdef size_t COLUMNS_A_CHOICE = 2


cdef inline Entry* find(vector[Entry]& row, uint32_t column) noexcept:
    cdef size_t position
    for position in range(row.size()):
        if row[position].index == column:
            return &row[position]
    return NULL


@cython.final
cdef class Elimination:
    cdef int start(self, size_t size) except -1:
        """The lists keep their memory from one matrix to the next."""
        cdef size_t index
        self.rows.resize(max(self.rows.size(), size + 1))
        self.holders.resize(self.rows.size())
        self.columns_by_count.resize(self.rows.size())
        for index in range(size + 1):
            self.rows[index].clear()
            self.holders[index].clear()
            self.columns_by_count[index].clear()
        self.counts.assign(size, 0)
        self.positions.assign(size, -1)
        self.single_rows.clear()
        self.least_count = 1
        self.steps += 40 * size
        return 0

    cdef inline int add(self, uint32_t row, uint32_t column, double value) except -1:
        self.rows[row].push_back(Entry(column, value))
        self.holders[column].push_back(row)
        self.counts[column] += 1
        self.steps += 12
        return 0

    cdef int file_all(self) except -1:
        cdef size_t index
        for index in range(self.counts.size()):
            self.file(index)
            if self.rows[index].size() == 1:
                self.single_rows.push_back(index)
        return 0

    cdef inline int file(self, uint32_t column) except -1:
        if self.counts[column]:
            self.columns_by_count[self.counts[column]].push_back(column)
            self.least_count = min(self.least_count, <size_t>self.counts[column])
        return 0

    cdef bint choose(self) except -1:
        """Set `pivot`, unless all that is left is singular."""
        cdef vector[uint32_t]* columns
        cdef size_t count, place, fill, least_fill = SIZE_MAX, seen = 0
        if self.choose_single_row():
            return True
        for count in range(self.least_count, self.counts.size() + 1):
            columns = &self.columns_by_count[count]
            for place in reversed(range(columns.size())):
                fill = SIZE_MAX
                if self.counts[columns[0][place]] == count:
                    fill = self.consider(columns[0][place], least_fill)
                if fill == SIZE_MAX:
                    columns[0][place] = columns.back()
                    columns.pop_back()
                    continue
                least_fill, seen = min(least_fill, fill), seen + 1
                if least_fill == 0 or seen == COLUMNS_A_CHOICE:
                    return True
            if not seen:
                self.least_count = count + 1
        return seen > 0

    cdef bint choose_single_row(self) except -1:
        """Such a pivot changes no other entry, so it is stable whatever its column holds."""
        cdef uint32_t row
        while not self.single_rows.empty():
            row = self.single_rows.back()
            self.single_rows.pop_back()
            if self.rows[row].size() == 1 and fabs(self.rows[row][0].value) > LEAST_PIVOT:
                self.pivot = Pivot(row, self.rows[row][0].index, self.rows[row][0].value)
                return True
        return False

    cdef size_t consider(self, uint32_t column, size_t least_fill) noexcept:
        """The most fill that the column's best pivot can cause. It is taken if that is the least yet."""
        cdef uint32_t row
        cdef Entry* entry
        cdef double largest = 0
        cdef size_t fill, own_fill = SIZE_MAX
        for row in self.holders[column]:
            entry = find(self.rows[row], column)
            largest = max(largest, fabs(entry.value) if entry else 0)
            self.steps += 10 + self.rows[row].size()
        for row in self.holders[column]:
            fill = (self.rows[row].size() - 1) * (self.counts[column] - 1)
            if not self.rows[row].empty() and fill < own_fill:
                entry = find(self.rows[row], column)
                if fabs(entry.value) > max(THRESHOLD * largest, LEAST_PIVOT):
                    own_fill = fill
                    if fill < least_fill:
                        self.pivot = Pivot(row, column, entry.value)
        return own_fill

    cdef int eliminate(self) except -1:
        """Take the pivot's row and column out of the matrix, and set `pivot_row` and `multipliers`."""
        cdef Entry entry
        cdef uint32_t row
        self.pivot_row.clear()
        self.multipliers.clear()
        for entry in self.rows[self.pivot.row]:
            if entry.index != self.pivot.column:
                self.positions[entry.index] = self.pivot_row.size()
                self.pivot_row.push_back(entry)
                self.counts[entry.index] -= 1
        self.rows[self.pivot.row].clear()
        self.counts[self.pivot.column] = 0
        for row in self.holders[self.pivot.column]:
            if not self.rows[row].empty():
                self.clear_column_in(row)
        for entry in self.pivot_row:
            self.positions[entry.index] = -1
            self.file(entry.index)
        self.steps += 40 + 12 * self.pivot_row.size()
        return 0

    cdef int clear_column_in(self, uint32_t row) except -1:
        cdef vector[Entry]* entries = &self.rows[row]
        cdef int32_t* positions = self.positions.data()
        cdef Entry* entry = find(entries[0], self.pivot.column)
        cdef double multiplier = entry.value / self.pivot.value
        cdef size_t place
        cdef int32_t position
        self.multipliers.push_back(Entry(row, multiplier))
        entry[0] = entries.back()
        entries.pop_back()
        # A column that both rows have is marked by hiding its position, which leaves those that fill in.
        for place in range(entries.size() if self.pivot_row.size() else 0):
            entry = &entries[0][place]
            position = positions[entry.index]
            if position >= 0:
                entry.value -= multiplier * self.pivot_row[position].value
                positions[entry.index] = -1
        for place in range(self.pivot_row.size()):
            entry = &self.pivot_row[place]
            if positions[entry.index] >= 0:
                self.add(row, entry.index, -multiplier * entry.value)
            positions[entry.index] = place
        if entries.size() == 1:
            self.single_rows.push_back(row)
        self.steps += 20 + 3 * (entries.size() + self.pivot_row.size())
        return 0
