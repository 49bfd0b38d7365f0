"""Undoes the rounding errors that pivots pile up in a tableau."""

from libc.math cimport fabs
from libc.stdint cimport uint8_t, uint32_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.lp.simplex.inverse cimport Entry, Inverse
from solvers.lp.simplex.tableau cimport ColumnState, Tableau

cdef double MOST_DRIFT = 1e-6
cdef double DUAL_TOLERANCE = 1e-9
cdef double LEAST_PIVOT = 1e-7


cdef bint refresh(Tableau tableau) except -1:
    """Work out values and duals from the program's own numbers. Tell whether the inverse still serves."""
    cdef size_t index
    cdef Entry entry
    cdef double surplus
    refine_duals(tableau)
    tableau.cost = 0
    for index in range(tableau.columns.size()):
        tableau.cost += tableau.costs[index] * tableau.columns[index].value
    for index in range(tableau.rows.size()):
        surplus = -tableau.sides[index]
        for entry in tableau.row_entries[index]:
            surplus += entry.value * tableau.columns[entry.index].value
        tableau.rows[index].surplus = surplus
    tableau.steps += 6 * tableau.entry_count + 8 * tableau.columns.size()
    follow_reduced_costs(tableau)
    return tableau.make_rows_tight() < MOST_DRIFT


cdef int refine_duals(Tableau tableau) except -1:
    """One step of iterative refinement: a basic column's reduced cost should be 0."""
    cdef Inverse inverse = tableau.inverse
    cdef size_t line, place
    cdef double error
    price(tableau)
    inverse.clear_pivot_row()
    for line in range(inverse.size):
        error = tableau.columns[tableau.basic[line]].reduced_cost
        if fabs(error) > DUAL_TOLERANCE / 10:
            inverse.add_to_pivot_row(line, error)
    for place in range(inverse.size):
        error = inverse.pivot_row[place]
        tableau.rows[tableau.tight[place]].dual = max(tableau.rows[tableau.tight[place]].dual + error, 0.0)
    return price(tableau)


cdef int price(Tableau tableau) except -1:
    cdef size_t index
    cdef Entry entry
    for index in range(tableau.columns.size()):
        tableau.columns[index].reduced_cost = tableau.costs[index]
    for index in tableau.tight:
        for entry in tableau.row_entries[index]:
            tableau.columns[entry.index].reduced_cost -= tableau.rows[index].dual * entry.value
    return 0


cdef int follow_reduced_costs(Tableau tableau) except -1:
    """Put each column that is not basic at its cheaper bound, which makes the basis dual feasible."""
    cdef size_t index
    cdef ColumnState* column
    cdef double value
    for index in range(tableau.columns.size()):
        column = &tableau.columns[index]
        if column.line < 0:
            if fabs(column.reduced_cost) > DUAL_TOLERANCE:
                value = column.lowest if column.reduced_cost > 0 else column.highest
            else:
                value = column.highest if column.value > 0.5 else column.lowest
            if value != column.value:
                tableau.move(index, value)
    tableau.steps += 4 * tableau.columns.size()
    tableau.make_rows_tight()
    return 0


cdef int invert_anew(Tableau tableau) except -1:
    """Pivot the basis in again, short rows first. A row that finds no column is no longer tight."""
    cdef vector[pair[size_t, uint32_t]] rows
    cdef vector[uint8_t] was_basic = vector[uint8_t](tableau.columns.size())
    cdef Entry entry, best
    cdef size_t index
    cdef uint32_t row
    for index in tableau.basic:
        was_basic[index], tableau.columns[index].line = True, -1
    for row in tableau.tight:
        rows.push_back(pair[size_t, uint32_t](tableau.row_entries[row].size(), row))
        tableau.rows[row].place = -1
    for index in range(tableau.rows.size()):
        tableau.rows[index].weight = 1
    sort(rows.begin(), rows.end())
    tableau.steps += tableau.inverse.steps
    tableau.inverse = Inverse()
    tableau.basic.clear()
    tableau.tight.clear()
    for index in range(rows.size()):
        row, best = rows[index].second, Entry(0, 0)
        tableau.express(~<int>row)
        for entry in tableau.rates:
            if was_basic[entry.index] and fabs(entry.value) > fabs(best.value):
                best = entry
        if fabs(best.value) > LEAST_PIVOT:
            tableau.pivot(~<int>row, best.index, best.value, 0)
        else:
            tableau.rows[row].dual = 0
    refresh(tableau)
    return 0
