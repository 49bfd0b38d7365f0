"""A program "least cost, with each row at least its side and each column from 0 to 1", at one basis."""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from solvers.lp.simplex.inverse cimport Entry, Inverse

cdef double NEGLIGIBLE = 1e-10
cdef double LEAST_WEIGHT = 1e-4


@cython.final
cdef class Tableau:
    def __init__(self):
        self.inverse = Inverse()

    cdef int add_column(self, double cost) except -1:
        """It starts at its cheaper bound, in no row."""
        self.costs.push_back(cost)
        self.columns.push_back(ColumnState(cost < 0, cost, 1, -1, 0, 1))
        self.column_entries.resize(self.columns.size())
        self.dense_rates.push_back(0)
        self.cost += min(cost, 0.0)
        return 0

    cdef int add_row(self, vector[Entry]& entries, double side) except -1:
        cdef RowState row = RowState(-side, 0, 1, -1)
        cdef Entry entry
        for entry in entries:
            self.column_entries[entry.index].push_back(Entry(self.rows.size(), entry.value))
            row.surplus += entry.value * self.columns[entry.index].value
            if self.columns[entry.index].line >= 0:
                row.weight += entry.value * entry.value * self.columns[entry.index].weight
        self.rows.push_back(row)
        self.row_entries.push_back(entries)
        self.sides.push_back(side)
        self.changes.push_back(Change(0, 0))
        self.entry_count += entries.size()
        self.steps += 100 + 10 * entries.size()
        return 0

    cdef int keep_rows(self, vector[uint32_t]& kept) except -1:
        """Drop all others, none of which may be tight."""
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

    cdef int copy_state(self, Tableau other) except -1:
        """Take over the basis and the bounds, but not the rows' and columns' entries."""
        self.columns, self.rows, self.cost = other.columns, other.rows, other.cost
        self.basic, self.tight = other.basic, other.tight
        self.inverse.copy_from(other.inverse)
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
        cdef size_t place
        cdef Entry entry
        cdef double surplus, worst = 0
        self.gathered.clear()
        for place in range(self.tight.size()):
            surplus = self.rows[self.tight[place]].surplus
            if fabs(surplus) > NEGLIGIBLE:
                self.gathered.push_back(Entry(place, -surplus))
                worst = max(worst, fabs(surplus))
        self.inverse.multiply(self.gathered, self.product)
        for entry in self.product:
            self.move(self.basic[entry.index], self.columns[self.basic[entry.index]].value + entry.value)
        return worst

    cdef int express(self, Variable leaving) except -1:
        """Find how a basic variable moves with each tight row (the pivot row) and each column (`rates`)."""
        cdef Inverse inverse = self.inverse
        cdef double* dense = self.dense_rates.data()
        cdef Entry entry, part
        cdef uint32_t column
        cdef ColumnState* state
        inverse.clear_pivot_row()
        if leaving >= 0:
            inverse.add_to_pivot_row(self.columns[leaving].line, 1)
        else:
            for entry in self.row_entries[~leaving]:
                if self.columns[entry.index].line >= 0:
                    inverse.add_to_pivot_row(self.columns[entry.index].line, entry.value)
                dense[entry.index] = entry.value
        self.leaving_weight = inverse.finish_pivot_row() + (leaving < 0)
        for part in inverse.pivot_entries:
            for entry in self.row_entries[self.tight[part.index]]:
                dense[entry.index] -= part.value * entry.value
            self.steps += 8 + 2 * self.row_entries[self.tight[part.index]].size()
        self.rates.clear()
        for column in range(self.columns.size()):
            if dense[column] != 0:
                state = &self.columns[column]
                if state.line < 0 and fabs(dense[column]) > NEGLIGIBLE:
                    self.rates.push_back(Entry(column, dense[column]))
                dense[column] = 0
        self.steps += self.columns.size() + 8 * self.rates.size()
        return 0

    cdef int pivot(self, Variable leaving, Variable entering, double rate, double step) except -1:
        """After `express`: raise the entering variable by `step`, and exchange the two.

        `rate` is what the leaving one gains for each unit of the entering one.
        """
        self.update_lines(entering, rate, step)
        return self.exchange(leaving, entering, rate)

    cdef int update_lines(self, Variable entering, double rate, double step) except -1:
        """The steepest-edge weights follow Forrest and Goldfarb (1992).

        For a row's weight, basic columns that do not move are left out. `express` finds the true one.
        """
        cdef Entry entry, part
        cdef double ratio, inner
        cdef size_t index
        cdef ColumnState* column
        cdef RowState* row
        cdef Change* changes = self.changes.data()
        self.gathered.clear()
        if entering < 0:
            self.gathered.push_back(Entry(self.rows[~entering].place, 1))
        else:
            self.columns[entering].value += step
            self.cost += step * self.costs[entering]
            for entry in self.column_entries[entering]:
                changes[entry.index].rate = entry.value
                if self.rows[entry.index].place >= 0:
                    self.gathered.push_back(Entry(self.rows[entry.index].place, -entry.value))
        self.inverse.multiply(self.gathered, self.product)
        for part in self.product:
            index, ratio = self.basic[part.index], part.value / rate
            column = &self.columns[index]
            inner = self.inverse.eliminate(part.index, ratio)
            column.weight += ratio * (ratio * self.leaving_weight - 2 * inner)
            column.weight = max(column.weight, LEAST_WEIGHT)
            column.value += step * part.value
            self.cost += step * part.value * self.costs[index]
            for entry in self.column_entries[index]:
                changes[entry.index].rate += entry.value * part.value
                changes[entry.index].product += entry.value * inner
            self.steps += 20 + 3 * self.column_entries[index].size()
        for index in range(self.rows.size()):
            if changes[index].rate != 0:
                row, ratio = &self.rows[index], changes[index].rate / rate
                row.surplus += step * changes[index].rate
                row.weight += ratio * (ratio * self.leaving_weight - 2 * changes[index].product)
                row.weight = max(row.weight, 1 + ratio * ratio)
            changes[index] = Change(0, 0)
        self.steps += 5 * self.rows.size()
        return 0

    cdef int exchange(self, Variable leaving, Variable entering, double rate) except -1:
        """An entering column takes a line and a leaving row a place: those set free, or else new ones."""
        cdef Inverse inverse = self.inverse
        cdef Entry entry
        cdef size_t other
        cdef size_t line = self.columns[leaving].line if leaving >= 0 else inverse.size
        cdef size_t place = self.rows[~entering].place if entering < 0 else inverse.size
        cdef double weight = max(self.leaving_weight / (rate * rate), LEAST_WEIGHT)
        if leaving < 0 and entering >= 0:
            inverse.grow()
            self.basic.push_back(0)
            self.tight.push_back(0)
        if entering >= 0:
            for other in range(inverse.size):
                inverse.line(line)[other] = -inverse.pivot_row[other] / rate
            self.basic[line] = entering
            self.columns[entering].line, self.columns[entering].weight = line, weight
        else:
            self.rows[~entering].place, self.rows[~entering].weight = -1, weight
        if leaving < 0:
            for entry in self.product:
                inverse.line(entry.index)[place] = entry.value / rate
            if entering >= 0:
                inverse.line(line)[place] = 1 / rate
            self.tight[place], self.rows[~leaving].place = ~leaving, place
            return 0
        self.columns[leaving].line = -1
        if entering < 0:
            inverse.shrink(line, place)
            if line < inverse.size:
                self.basic[line] = self.basic.back()
                self.columns[self.basic[line]].line = line
            if place < inverse.size:
                self.tight[place] = self.tight.back()
                self.rows[self.tight[place]].place = place
            self.basic.pop_back()
            self.tight.pop_back()
        return 0
