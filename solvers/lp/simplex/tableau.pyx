"""A program "least cost, with each row at least its side and each column from 0 to 1", at one basis."""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from solvers.lp.simplex.inverse cimport Inverse
from solvers.lp.simplex.sparse cimport Entry

cdef double NEGLIGIBLE = 1e-10
cdef double LEAST_WEIGHT = 1e-4
# Under this share of all rows or columns, it pays to look for the changed ones where they came from.
cdef size_t SPARSE = 3


@cython.final
cdef class Tableau:
    def __init__(self):
        self.inverse = Inverse()

    cdef int add_column(self, double cost) except -1:
        """It starts at its cheaper bound, in no row."""
        self.costs.push_back(cost)
        self.columns.push_back(ColumnState(cost < 0, cost, 1, -1, 0, 1))
        self.column_entries.resize(self.columns.size())
        self.by_column.push_back(0)
        self.inverse.resize(self.rows.size(), self.columns.size())
        self.cost += min(cost, 0.0)
        return 0

    cdef int add_row(self, vector[Entry]& entries, double side) except -1:
        cdef RowState row = RowState(-side, 0, 1, -1)
        cdef Entry entry
        for entry in entries:
            self.column_entries[entry.index].push_back(Entry(self.rows.size(), entry.value))
            row.surplus += entry.value * self.columns[entry.index].value
            if self.columns[entry.index].place >= 0:
                row.weight += entry.value * entry.value * self.columns[entry.index].weight
        self.rows.push_back(row)
        self.row_entries.push_back(entries)
        self.sides.push_back(side)
        self.changes.push_back(Change(0, 0))
        self.inverse.resize(self.rows.size(), self.columns.size())
        self.entry_count += entries.size()
        self.steps += 100 + 10 * entries.size()
        return 0

    cdef int keep_rows(self, vector[uint32_t]& kept) except -1:
        """Drop all others, none of which may be tight. The factors must then be renewed."""
        cdef size_t index
        cdef Entry entry
        for index in range(self.columns.size()):
            self.column_entries[index].clear()
        self.entry_count = 0
        for index in range(kept.size()):
            self.rows[index], self.sides[index] = self.rows[kept[index]], self.sides[kept[index]]
            self.row_entries[index].swap(self.row_entries[kept[index]])
            if self.rows[index].place >= 0:
                self.tight[self.rows[index].place] = index
            for entry in self.row_entries[index]:
                self.column_entries[entry.index].push_back(Entry(index, entry.value))
            self.entry_count += self.row_entries[index].size()
        self.rows.resize(kept.size())
        self.sides.resize(kept.size())
        self.row_entries.resize(kept.size())
        self.changes.resize(kept.size())
        self.steps += 6 * self.entry_count
        return 0

    cdef int save(self) except -1:
        """Keep the basis and the bounds. Only pivots may come before `restore`."""
        self.saved.columns, self.saved.rows, self.saved.cost = self.columns, self.rows, self.cost
        self.saved.basic, self.saved.tight, self.saved.mark = self.basic, self.tight, self.inverse.mark()
        self.steps += 2 * (self.columns.size() + self.rows.size())
        return 0

    cdef int restore(self) except -1:
        self.columns, self.rows, self.cost = self.saved.columns, self.saved.rows, self.saved.cost
        self.basic, self.tight = self.saved.basic, self.saved.tight
        self.steps += 2 * (self.columns.size() + self.rows.size())
        return self.inverse.rewind(self.saved.mark)

    cdef int solve(self, vector[Entry]& sides, vector[Entry]& values) except -1:
        """How the basic columns must move for the tight rows to gain so much."""
        cdef size_t position, kept = 0
        values.clear()
        if not sides.empty():
            self.inverse.solve(sides, values)
        for position in range(values.size()):
            values[kept] = values[position]
            kept += self.columns[values[position].index].place >= 0
        values.resize(kept)
        return 0

    cdef int solve_transposed(self, vector[Entry]& sums, vector[Entry]& multipliers) except -1:
        """The multiples of the tight rows whose sum has these entries in the basic columns."""
        cdef size_t position, kept = 0
        multipliers.clear()
        if not sums.empty():
            self.inverse.solve_transposed(sums, multipliers)
        for position in range(multipliers.size()):
            multipliers[kept] = multipliers[position]
            kept += self.rows[multipliers[position].index].place >= 0
        multipliers.resize(kept)
        return 0

    cdef void move(self, uint32_t column, double value) noexcept:
        cdef double change = value - self.columns[column].value
        cdef RowState* rows = self.rows.data()
        cdef Entry entry
        self.columns[column].value = value
        self.cost += change * self.costs[column]
        for entry in self.column_entries[column]:
            rows[entry.index].surplus += change * entry.value
        self.steps += 8 + 2 * self.column_entries[column].size()

    cdef double make_rows_tight(self) except -1:
        """After a `move`, let the basic columns follow. Return how far the worst tight row was off."""
        cdef uint32_t row
        cdef Entry entry
        cdef double worst = 0
        self.gathered.clear()
        for row in self.tight:
            if fabs(self.rows[row].surplus) > NEGLIGIBLE:
                self.gathered.push_back(Entry(row, -self.rows[row].surplus))
                worst = max(worst, fabs(self.rows[row].surplus))
        self.steps += 2 * self.tight.size()
        self.solve(self.gathered, self.product)
        for entry in self.product:
            self.move(entry.index, self.columns[entry.index].value + entry.value)
        return worst

    cdef int express(self, Variable leaving) except -1:
        """Find how a basic variable moves with each tight row (`pivot_row`) and each column (`rates`)."""
        cdef double* dense = self.by_column.data()
        cdef Entry entry, part
        cdef size_t column, visits = 0
        self.normal.clear()
        self.rates.clear()
        if leaving >= 0:
            self.normal.push_back(Entry(leaving, 1))
        else:
            for entry in self.row_entries[~leaving]:
                if self.columns[entry.index].place >= 0:
                    self.normal.push_back(entry)
                dense[entry.index] = entry.value
        self.solve_transposed(self.normal, self.pivot_row)
        self.leaving_weight = leaving < 0
        for part in self.pivot_row:
            self.leaving_weight += part.value * part.value
            for entry in self.row_entries[part.index]:
                dense[entry.index] -= part.value * entry.value
            visits += 4 + self.row_entries[part.index].size()
        if SPARSE * visits < self.columns.size():
            if leaving < 0:
                self.gather_rates(self.row_entries[~leaving])
            for part in self.pivot_row:
                self.gather_rates(self.row_entries[part.index])
        else:
            for column in range(self.columns.size()):
                if fabs(dense[column]) > NEGLIGIBLE and self.columns[column].place < 0:
                    self.rates.push_back(Entry(column, dense[column]))
                dense[column] = 0
        self.steps += 2 * visits + min(SPARSE * visits, self.columns.size()) + 8 * self.rates.size()
        return 0

    cdef inline int gather_rates(self, vector[Entry]& entries) except -1:
        cdef Entry entry
        for entry in entries:
            if fabs(self.by_column[entry.index]) > NEGLIGIBLE and self.columns[entry.index].place < 0:
                self.rates.push_back(Entry(entry.index, self.by_column[entry.index]))
            self.by_column[entry.index] = 0
        return 0

    cdef int pivot(self, Variable leaving, Variable entering, double rate, double step) except -1:
        """After `express`: raise the entering variable by `step`, and exchange the two.

        `rate` is what the leaving one gains for each unit of the entering one.
        """
        self.find_edge(entering)
        self.follow_edge(rate, step)
        self.inverse.update(max(~leaving, -1), self.normal, max(entering, -1), self.edge, rate)
        return self.exchange(leaving, entering, max(self.leaving_weight / (rate * rate), LEAST_WEIGHT))

    cdef int find_edge(self, Variable entering) except -1:
        cdef Entry entry
        self.gathered.clear()
        if entering < 0:
            self.gathered.push_back(Entry(~entering, 1))
        else:
            for entry in self.column_entries[entering]:
                if self.rows[entry.index].place >= 0:
                    self.gathered.push_back(Entry(entry.index, -entry.value))
        self.solve(self.gathered, self.edge)
        if entering >= 0:
            self.edge.push_back(Entry(entering, 1))
        return 0

    cdef int follow_edge(self, double rate, double step) except -1:
        """Move the point. The steepest-edge weights follow Forrest and Goldfarb (1992)."""
        cdef Entry entry, part
        cdef double ratio
        cdef size_t row, visits = 0
        cdef ColumnState* column
        cdef Change* changes = self.changes.data()
        self.solve(self.pivot_row, self.product)
        for part in self.product:
            self.by_column[part.index] = part.value
        for part in self.edge:
            column, ratio = &self.columns[part.index], part.value / rate
            column.weight += ratio * (ratio * self.leaving_weight - 2 * self.by_column[part.index])
            column.weight = max(column.weight, LEAST_WEIGHT)
            column.value += step * part.value
            self.cost += step * part.value * self.costs[part.index]
            for entry in self.column_entries[part.index]:
                changes[entry.index].rate += entry.value * part.value
            visits += 6 + self.column_entries[part.index].size()
        for part in self.product:
            self.by_column[part.index] = 0
            for entry in self.column_entries[part.index]:
                changes[entry.index].product += (changes[entry.index].rate != 0) * entry.value * part.value
            self.steps += 10 + 3 * self.column_entries[part.index].size()
        if SPARSE * visits < self.rows.size():
            for part in self.edge:
                for entry in self.column_entries[part.index]:
                    self.change_row(entry.index, rate, step)
        else:
            for row in range(self.rows.size()):
                self.change_row(row, rate, step)
        self.steps += 3 * visits + 5 * min(SPARSE * visits, self.rows.size())
        return 0

    cdef inline void change_row(self, uint32_t index, double rate, double step) noexcept:
        cdef Change change = self.changes[index]
        cdef RowState* row = &self.rows[index]
        cdef double ratio = change.rate * (1 / rate)
        row.surplus += step * change.rate
        row.weight += ratio * (ratio * self.leaving_weight - 2 * change.product)
        row.weight = max(row.weight, 1 + ratio * ratio)
        self.changes[index] = Change(0, 0)

    cdef int exchange(self, Variable leaving, Variable entering, double weight) except -1:
        if entering >= 0:
            self.columns[entering].place, self.columns[entering].weight = self.basic.size(), weight
            self.basic.push_back(entering)
        else:
            self.loosen(~entering)
            self.rows[~entering].weight = weight
        if leaving >= 0:
            self.make_nonbasic(leaving)
        else:
            self.rows[~leaving].place = self.tight.size()
            self.tight.push_back(~leaving)
        return 0

    cdef void make_nonbasic(self, uint32_t column) noexcept:
        self.basic[self.columns[column].place] = self.basic.back()
        self.columns[self.basic.back()].place = self.columns[column].place
        self.basic.pop_back()
        self.columns[column].place = -1

    cdef void loosen(self, uint32_t row) noexcept:
        self.tight[self.rows[row].place] = self.tight.back()
        self.rows[self.tight.back()].place = self.rows[row].place
        self.tight.pop_back()
        self.rows[row].place, self.rows[row].dual = -1, 0
