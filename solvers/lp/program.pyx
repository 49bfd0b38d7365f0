"""The relaxation: the terms' costs, the rows taken from the pool so far, and the trail as bounds."""

cimport cython
from libc.math cimport ceil, isfinite, ldexp, log2, round
from libc.stdint cimport UINT32_MAX, int8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.lp.rows cimport Row, Rows
from solvers.lp.simplex.dual cimport INFEASIBLE, OPTIMAL, TOO_LARGE, UNFINISHED, DualSimplex
from solvers.lp.simplex.sparse cimport Entry
from solvers.objective.terms cimport Objective
from solvers.sat.inequalities cimport Summand
from solvers.sat.propagator cimport Literal
from solvers.sat.sums cimport Sum

cdef double TOLERANCE = 1e-6
cdef double LARGEST_COST = 1e4
# Rounding the duals may lose about this much of the bound, in units of cost. So may the costs' noise.
cdef double ROUNDING_LOSS = 1 / 64.0
cdef double LARGEST_SUM = ldexp(1, 120)
cdef uint64_t STEPS_A_TICK = 10
cdef uint64_t STEPS_A_RUN = 40_000_000


@cython.final
cdef class Program:
    def __init__(self, Objective objective, Rows rows):
        cdef Literal term
        cdef double weight
        self.simplex = DualSimplex()
        self.tableau = self.simplex.tableau
        self.oracle, self.propagator, self.rows = objective.oracle, objective.propagator, rows
        self.columns.assign(self.propagator.variable_count(), -1)
        self.offset, self.cost_scale, self.outcome = objective.lower, 1, UNFINISHED
        self.upper = objective.lower + 1
        objective.tidy()
        if not objective.listed.empty():
            self.cost_scale = max(1.0, objective.weight_of(objective.listed[0]) / LARGEST_COST)
        self.noise = min(1e-4, 8 * ROUNDING_LOSS / (self.columns.size() + 1)) / self.cost_scale
        for term in objective.listed:
            weight = objective.weight_of(term)
            self.add_column(term >> 1, (weight if term & 1 else -weight) / self.cost_scale)
            self.offset += 0 if term & 1 else weight
            self.total_weight += weight
            self.upper += objective.weight_of(term)

    @property
    def row_count(self):
        return self.taken.size()

    @property
    def entry_count(self):
        return self.tableau.entry_count

    @property
    def kernel_size(self):
        """How many of the rows are tight."""
        return self.tableau.tight.size()

    cdef int add_column(self, uint32_t variable, double cost) except -1:
        """Noise on the cost breaks ties, on which the simplex would stall. It favours the saved phase."""
        cdef double noise = self.noise * (0.2 + <uint32_t>(variable * 2654435761U) / (1.25 * UINT32_MAX))
        cdef bint is_cheaper_true = cost < 0 if cost else not self.oracle.phases[variable]
        if is_cheaper_true:
            self.offset += noise * self.cost_scale
        self.columns[variable] = self.variables.size()
        self.variables.push_back(variable)
        return self.tableau.add_column(cost - noise if is_cheaper_true else cost + noise)

    cpdef bint take_violated(self, size_t most, bint with_pairs) except -1:
        """Add the rows that the point violates most, and tell whether there were any."""
        cdef vector[uint32_t] found
        cdef uint32_t index
        self.rows.find_violated(found, most, with_pairs)
        for index in found:
            self.take(index)
        return not found.empty()

    cdef int take(self, uint32_t index) except -1:
        cdef Row* row = &self.rows.rows[index]
        cdef vector[Entry] entries
        cdef Summand summand
        cdef int128_t side = row.inequality.degree
        cdef int8_t value
        for summand in row.inequality.summands:
            value = self.propagator.root_value(summand.literal)
            if value > 0 or (value == 0 and summand.literal & 1):
                side -= summand.coefficient
            if value == 0:
                if self.columns[summand.literal >> 1] < 0:
                    self.add_column(summand.literal >> 1, 0)
                entries.push_back(Entry(self.columns[summand.literal >> 1], summand.coefficient / row.scale))
                if summand.literal & 1:
                    entries.back().value = -entries.back().value
        row.in_program, row.idle = True, 0
        self.taken.push_back(index)
        return self.tableau.add_row(entries, <double>side / row.scale)

    cpdef int drop_idle(self, uint32_t patience) except -1:
        """Return to the pool the rows that have had slack for so many solutions, if they are worth it."""
        cdef vector[uint32_t] kept
        cdef size_t place
        for place in range(self.taken.size()):
            if self.row(place).idle < patience or self.tableau.rows[place].place >= 0:
                kept.push_back(place)
        if 8 * kept.size() >= 7 * self.taken.size():
            return 0
        for place in range(self.taken.size()):
            self.row(place).in_program = False
        for place in range(kept.size()):
            self.taken[place] = self.taken[kept[place]]
            self.row(place).in_program = True
        self.taken.resize(kept.size())
        if not self.simplex.keep_rows(kept):
            self.outcome = TOO_LARGE
        return 0

    cdef double follow_trail(self) noexcept:
        """Set the bounds, and return the simplex's cost at which nothing can be cheaper than `upper`."""
        cdef size_t column
        cdef int8_t value
        for column in range(self.variables.size()):
            value = self.propagator.values[2 * self.variables[column]]
            self.tableau.columns[column].lowest, self.tableau.columns[column].highest = value > 0, value >= 0
        self.tableau.steps += 4 * self.variables.size()
        cdef double limit = (self.upper - 1 + 16 * ROUNDING_LOSS - self.offset) / self.cost_scale
        return limit + 1e-10 * abs(limit)

    cdef void charge(self) noexcept:
        self.propagator.ticks += (self.simplex.steps() - self.charged_steps) // STEPS_A_TICK
        self.charged_steps = self.simplex.steps()

    cdef int solve(self) except -1:
        """Set `outcome`, `cost`, the duals, and the point if it is optimal."""
        cdef size_t place
        self.outcome = self.simplex.run(self.follow_trail(), STEPS_A_RUN)
        self.charge()
        self.cost = self.offset + self.cost_scale * self.tableau.cost
        if self.outcome == INFEASIBLE:
            return self.simplex.write_ray(self.duals)
        self.duals.resize(self.taken.size())
        for place in range(self.taken.size()):
            self.duals[place] = self.tableau.rows[place].dual
        return self.read_point() if self.outcome == OPTIMAL else 0

    cdef int read_point(self) except -1:
        cdef size_t variable, place
        cdef double value
        cdef Row* row
        for variable in range(self.columns.size()):
            if self.columns[variable] < 0:
                value = 0.5 + 0.5 * self.propagator.values[2 * variable]
            else:
                value = self.tableau.columns[self.columns[variable]].value
            self.rows.point[2 * variable], self.rows.point[2 * variable + 1] = value, 1 - value
        for place in range(self.taken.size()):
            row = self.row(place)
            row.idle = 0 if self.tableau.rows[place].place >= 0 else row.idle + 1
        self.propagator.ticks += self.columns.size() // 2 + self.taken.size()
        return 0

    cdef double trial_cost(self, uint64_t pivots) except? -1:
        """The cost under the trail as it is now. The tableau must be saved, and stays as it was."""
        cdef double cost = self.simplex.try_out(self.follow_trail(), pivots)
        self.charge()
        return min(self.offset + self.cost_scale * cost, <double>self.upper)

    cdef int128_t round_duals(self, Sum sum) except -2:
        """Fill the sum with the rows, and return the ceiling's multiplier: 0 with a ray, -1 for no use."""
        cdef double mass = 1, weighted_mass = 0, factor, multiplier
        cdef double scale = self.cost_scale if self.outcome != INFEASIBLE else 1 << 10
        cdef size_t place
        cdef Row* row
        for place in range(self.duals.size()):
            if self.duals[place] > 0:
                mass += self.row(place).mass
                weighted_mass += self.duals[place] * scale / self.row(place).scale * self.row(place).mass
        weighted_mass += 2 * self.total_weight + mass
        if not isfinite(weighted_mass) or weighted_mass > LARGEST_SUM:
            return -1
        factor = ldexp(1, <int>ceil(log2(mass / ROUNDING_LOSS)))
        while factor * weighted_mass > LARGEST_SUM:
            factor /= 2
        sum.clear()
        for place in range(self.duals.size()):
            row = self.row(place)
            multiplier = round(self.duals[place] * scale * factor / row.scale)
            if multiplier > 0:
                sum.add(&row.inequality, <int128_t>multiplier)
        return 0 if self.outcome == INFEASIBLE else <int128_t>factor
