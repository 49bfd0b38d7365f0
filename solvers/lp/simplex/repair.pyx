"""Undoes the rounding errors that pivots pile up in a tableau."""

from libc.math cimport fabs
from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector

from solvers.lp.simplex.factors cimport Stage
from solvers.lp.simplex.sparse cimport Entry
from solvers.lp.simplex.tableau cimport ColumnState, Tableau

cdef double MOST_DRIFT = 1e-6
cdef double DUAL_TOLERANCE = 1e-9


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
    cdef uint32_t column
    cdef Entry entry
    price(tableau)
    tableau.gathered.clear()
    for column in tableau.basic:
        if fabs(tableau.columns[column].reduced_cost) > DUAL_TOLERANCE / 10:
            tableau.gathered.push_back(Entry(column, tableau.columns[column].reduced_cost))
    tableau.solve_transposed(tableau.gathered, tableau.product)
    for entry in tableau.product:
        tableau.rows[entry.index].dual = max(tableau.rows[entry.index].dual + entry.value, 0.0)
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
        if column.place < 0:
            if fabs(column.reduced_cost) > DUAL_TOLERANCE:
                value = column.lowest if column.reduced_cost > 0 else column.highest
            else:
                value = column.highest if column.value > 0.5 else column.lowest
            if value != column.value:
                tableau.move(index, value)
    tableau.steps += 4 * tableau.columns.size()
    tableau.make_rows_tight()
    return 0


cdef bint factor_anew(Tableau tableau) except -1:
    """False if it is too much work."""
    tableau.needs_factoring = True
    while tableau.inverse.factor(tableau.row_entries, tableau.tight, tableau.basic):
        if tableau.inverse.factors.stages.size() == tableau.tight.size():
            tableau.needs_factoring = False
            return True
        drop_dependent(tableau)
        tableau.needs_refreshing = True
    return False


cdef int drop_dependent(Tableau tableau) except -1:
    """Shrink the kernel to the rows and columns that found a pivot."""
    cdef vector[uint8_t] has_row = vector[uint8_t](tableau.rows.size())
    cdef vector[uint8_t] has_column = vector[uint8_t](tableau.columns.size())
    cdef Stage stage
    cdef size_t place
    for stage in tableau.inverse.factors.stages:
        has_row[stage.row] = has_column[stage.column] = True
    for place in reversed(range(tableau.tight.size())):
        if not has_row[tableau.tight[place]]:
            tableau.rows[tableau.tight[place]].weight = 1
            tableau.loosen(tableau.tight[place])
        if not has_column[tableau.basic[place]]:
            tableau.make_nonbasic(tableau.basic[place])
    return 0
