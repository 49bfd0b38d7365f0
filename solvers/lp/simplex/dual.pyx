"""The dual simplex, with steepest edges and the bound-flipping ratio test (Koberstein, 2005).

Every column has two bounds, so every basis can be made dual feasible and there is no first phase. The
duals bound the cost after each pivot, and a run can stop and go on anywhere.
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.sparse cimport Entry
from solvers.lp.simplex.repair cimport factor_anew, follow_reduced_costs, refresh
from solvers.lp.simplex.tableau cimport ColumnState, RowState, Tableau

cdef double PRIMAL_TOLERANCE = 1e-7
cdef double DUAL_TOLERANCE = 1e-9
cdef double LEAST_RATE = 1e-7
cdef double GOOD_RATE = 1e-3
cdef double MOST_WEIGHT_ERROR = 3
cdef uint64_t PIVOTS_A_REFRESH = 100


@cython.final
cdef class DualSimplex:
    def __init__(self):
        self.tableau = Tableau()

    cdef uint64_t steps(self) noexcept:
        """The work so far, in about the time of one multiplication and addition."""
        return self.tableau.steps + self.tableau.inverse.steps + self.tableau.inverse.factors.steps

    cdef bint keep_rows(self, vector[uint32_t]& kept) except -1:
        """Drop all others. False if the kernel has grown too hard to factor."""
        self.tableau.keep_rows(kept)
        return factor_anew(self.tableau)

    cdef bint repair_if_due(self) except -1:
        """False if the kernel has grown too hard to factor."""
        cdef Tableau tableau = self.tableau
        if (tableau.needs_factoring or tableau.inverse.is_stale()) and not factor_anew(tableau):
            return False
        if tableau.needs_refreshing or self.pivots - self.refreshed_at >= PIVOTS_A_REFRESH:
            self.refreshed_at, tableau.needs_refreshing = self.pivots, False
            if not refresh(tableau):
                tableau.needs_factoring = tableau.needs_refreshing = True
        return True

    cdef Outcome run(self, double most_cost, uint64_t most_steps) except? UNFINISHED:
        cdef Outcome outcome = UNFINISHED
        most_steps += self.steps()
        if not self.repair_if_due():
            return TOO_LARGE
        follow_reduced_costs(self.tableau)
        while outcome == UNFINISHED and self.steps() < most_steps:
            outcome = self.iterate(most_cost)
            if outcome == UNFINISHED and not self.repair_if_due():
                return TOO_LARGE
        return outcome

    cdef double try_out(self, double most_cost, uint64_t pivots) except? -1:
        """The cost after a few pivots, infinite past the limit. Then the saved basis is back."""
        cdef Outcome outcome = UNFINISHED
        follow_reduced_costs(self.tableau)
        while outcome == UNFINISHED and pivots:
            outcome, pivots = self.iterate(most_cost), pivots - 1
        cdef double cost = INFINITY if outcome == TOO_DEAR or outcome == INFEASIBLE else self.tableau.cost
        self.tableau.restore()
        return cost

    cdef Outcome iterate(self, double most_cost) except? UNFINISHED:
        if self.tableau.cost > most_cost:
            return TOO_DEAR
        if not self.choose_leaving():
            return OPTIMAL
        self.tableau.express(self.leaving)
        if self.was_flattered():
            return UNFINISHED
        self.list_breakpoints()
        if not self.choose_entering():
            return INFEASIBLE
        self.step()
        self.pivots += 1
        return UNFINISHED

    cdef bint choose_leaving(self) noexcept:
        cdef Tableau tableau = self.tableau
        cdef ColumnState* column
        cdef RowState* rows = tableau.rows.data()
        cdef uint32_t index
        cdef double shortfall, best = 0
        for index in tableau.basic:
            column = &tableau.columns[index]
            shortfall = max(column.lowest - column.value, column.value - column.highest)
            if shortfall > PRIMAL_TOLERANCE and shortfall * shortfall > best * column.weight:
                best, self.leaving = shortfall * shortfall / column.weight, index
                self.shortfall = shortfall if column.value < column.lowest else -shortfall
        for index in range(tableau.rows.size()):
            shortfall = -rows[index].surplus
            if shortfall > PRIMAL_TOLERANCE and rows[index].place < 0:
                if shortfall * shortfall > best * rows[index].weight:
                    best, self.leaving = shortfall * shortfall / rows[index].weight, ~<int>index
                    self.shortfall = shortfall
        tableau.steps += 4 * tableau.basic.size() + 2 * tableau.rows.size() + 200
        return best > 0

    cdef bint was_flattered(self) noexcept:
        """Correct the leaving variable's weight, and tell whether the choice should be made again."""
        cdef Tableau tableau = self.tableau
        cdef double* weight = &tableau.columns[self.leaving].weight if self.leaving >= 0 else (
            &tableau.rows[~self.leaving].weight
        )
        cdef bint was_low = MOST_WEIGHT_ERROR * weight[0] < tableau.leaving_weight
        weight[0] = max(weight[0], tableau.leaving_weight)
        return was_low

    cdef int list_breakpoints(self) except -1:
        """The variables that can bring the leaving one nearer to its bound."""
        cdef Tableau tableau = self.tableau
        cdef double sign = 1 if self.shortfall > 0 else -1, away, ratio
        cdef Entry entry
        cdef ColumnState* column
        self.breakpoints.clear()
        for entry in tableau.pivot_row:
            if sign * entry.value > LEAST_RATE:
                ratio = tableau.rows[entry.index].dual / fabs(entry.value)
                self.breakpoints.push_back(Breakpoint(ratio, entry.value, ~<int>entry.index))
        for entry in tableau.rates:
            column = &tableau.columns[entry.index]
            away = 1 - 2 * column.value
            if column.lowest < column.highest and sign * away * entry.value > LEAST_RATE:
                ratio = max(away * column.reduced_cost, 0.0) / fabs(entry.value)
                self.breakpoints.push_back(Breakpoint(ratio, entry.value, entry.index))
        tableau.steps += 10 * (tableau.rates.size() + tableau.pivot_row.size())
        return 0

    cdef bint choose_entering(self) noexcept:
        """Pass groups of near ties while the bound still rises, and take the largest rate of the last."""
        cdef Breakpoint* points = self.breakpoints.data()
        cdef size_t index, end, earlier_passed = 0, count = self.breakpoints.size()
        cdef double reach, slope = fabs(self.shortfall)
        cdef Breakpoint earlier = Breakpoint(0, 0, 0)
        self.passed = 0
        while self.passed < count:
            reach, end = INFINITY, self.passed
            for index in range(self.passed, count):
                if points[index].ratio < reach:
                    reach = min(reach, points[index].ratio + DUAL_TOLERANCE / fabs(points[index].rate))
            self.entering.rate = 0
            for index in range(self.passed, count):
                if points[index].ratio <= reach:
                    slope -= fabs(points[index].rate) if points[index].variable >= 0 else INFINITY
                    if fabs(points[index].rate) > fabs(self.entering.rate):
                        self.entering = points[index]
                    points[index], points[end] = points[end], points[index]
                    end += 1
            self.tableau.steps += 3 * (count - self.passed)
            if slope <= PRIMAL_TOLERANCE:
                if fabs(self.entering.rate) < GOOD_RATE <= fabs(earlier.rate):
                    self.entering, self.passed = earlier, earlier_passed
                return True
            if end == self.passed:
                break
            if fabs(self.entering.rate) >= GOOD_RATE:
                earlier, earlier_passed = self.entering, self.passed
            self.passed = end
        return False

    cdef int step(self) except -1:
        cdef Tableau tableau = self.tableau
        cdef double change = self.entering.ratio if self.shortfall > 0 else -self.entering.ratio
        cdef double bound = 0, value
        cdef Entry entry
        cdef RowState* row
        cdef ColumnState* column
        cdef size_t index, flipped
        for entry in tableau.rates:
            tableau.columns[entry.index].reduced_cost -= change * entry.value
        for entry in tableau.pivot_row:
            row = &tableau.rows[entry.index]
            row.dual = max(row.dual - change * entry.value, 0.0)
        for index in range(self.passed):
            flipped = self.breakpoints[index].variable
            tableau.move(flipped, 1 - tableau.columns[flipped].value)
        if self.passed:
            tableau.make_rows_tight()
        if self.leaving >= 0:
            column = &tableau.columns[self.leaving]
            column.reduced_cost, value = change, column.value
            bound = column.lowest if self.shortfall > 0 else column.highest
        else:
            tableau.rows[~self.leaving].dual, value = change, tableau.rows[~self.leaving].surplus
        cdef double rate = self.entering.rate
        tableau.pivot(self.leaving, self.entering.variable, rate, (bound - value) / rate)
        if self.leaving >= 0:
            tableau.move(self.leaving, bound)
        return 0

    cdef int write_ray(self, vector[double]& ray) except -1:
        """After INFEASIBLE: multipliers, by row, whose sum no point within the bounds satisfies."""
        cdef Entry entry
        ray.assign(self.tableau.rows.size(), 0)
        for entry in self.tableau.pivot_row:
            ray[entry.index] = -entry.value if self.shortfall > 0 else entry.value
        if self.leaving < 0:
            ray[~self.leaving] = 1
        return 0
