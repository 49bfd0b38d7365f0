"""Chvátal–Gomory cuts: a sum of rows, divided and rounded up.

The multipliers come from a row of the basis' inverse (Gomory, 1958), or are 1 for a single knapsack row.
`parity.pyx` finds those of zero-half cuts.
"""

cimport cython
from libc.math cimport floor, round
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.lp.program cimport Program
from solvers.lp.rows cimport Row
from solvers.lp.simplex.sparse cimport Entry
from solvers.sat.inequalities cimport Inequality, Summand
from solvers.sat.sums cimport Sum, WideSummand

# A multiple of every number up to 16, so that the usual fractions stay exact.
cdef int128_t DENOMINATOR = 720_720
cdef double LARGEST_MASS = 1e12
cdef double LEAST_DEPTH = 0.01
cdef double LEAST_FRACTION = 0.05
cdef int DIVISORS_A_ROW = 4


@cython.final
cdef class Rounding:
    def __init__(self, Program program):
        self.program, self.rows = program, program.rows
        self.sum = Sum(program.propagator)

    cdef bint cut(self, int128_t divisor) except -1:
        """Divide `sum`, and put the result in the pool if it cuts deep enough.

        Rounding a coefficient up costs most where its literal is near 1. There it is lowered beforehand.
        """
        cdef WideSummand summand
        cdef Inequality cut
        cdef int128_t remainder
        cdef double value
        self.sum.normalise()
        for summand in self.sum.summands:
            remainder, value = summand.coefficient % divisor, self.rows.point[summand.literal]
            if remainder and <double>remainder * (1 - value) < <double>(divisor - remainder) * value:
                self.sum.add_axiom(summand.literal ^ 1, remainder)
        self.sum.normalise()
        self.sum.round_into(&cut, divisor)
        self.program.propagator.ticks += 4 * self.sum.summands.size()
        if cut.summands.size() > self.longest or self.rows.depth_of(&cut) < LEAST_DEPTH:
            return False
        if not self.rows.is_new(&cut):
            return False
        cut.derivation = self.sum.derivation(divisor)
        self.program.propagator.derivations.write(cut.derivation)
        self.rows.add(&cut)
        return True

    def separate_knapsacks(self):
        """Divide each tight row by the coefficients of its fractional literals. Return how many cut."""
        cdef size_t place, found = 0
        cdef Inequality inequality
        cdef Summand summand
        cdef int tries
        for place in range(self.program.taken.size()):
            if self.program.row(place).idle or self.program.row(place).mass > LARGEST_MASS:
                continue
            inequality, tries = self.program.row(place).inequality, DIVISORS_A_ROW
            for summand in inequality.summands:
                if tries and summand.coefficient > 1 and is_fractional(self.rows.point[summand.literal]):
                    tries -= 1
                    self.sum.clear()
                    self.sum.add(&inequality, 1)
                    found += self.cut(summand.coefficient)
        return found

    def separate_gomory(self, size_t tries):
        """Cut from the most fractional basic variables. Return how many cut."""
        cdef Program program = self.program
        cdef vector[pair[double, size_t]] ranked
        cdef vector[Entry] variable, multipliers
        cdef size_t column, rank, found = 0
        cdef double value, sign
        for column in program.tableau.basic:
            value = program.tableau.columns[column].value
            if is_fractional(value):
                ranked.push_back(pair[double, size_t](abs(value - 0.5), column))
        sort(ranked.begin(), ranked.end())
        for rank in range(min(tries, ranked.size())):
            variable.assign(1, Entry(ranked[rank].second, 1))
            program.tableau.solve_transposed(variable, multipliers)
            for sign in (1.0, -1.0):
                if add_fractions(self.sum, program, multipliers, sign) and self.cut(DENOMINATOR):
                    found += 1
                    break
        return found


cdef inline bint is_fractional(double value) noexcept:
    return LEAST_FRACTION < value < 1 - LEAST_FRACTION


cdef bint add_fractions(Sum sum, Program program, vector[Entry]& multipliers, double sign) except -1:
    """Sum the rows by the fractional parts of their multipliers, unless the numbers grow too large."""
    cdef Entry entry
    cdef double multiplier
    cdef Row* row
    sum.clear()
    for entry in multipliers:
        row = program.row(entry.index)
        multiplier = sign * entry.value / row.scale
        multiplier = round((multiplier - floor(multiplier)) * <double>DENOMINATOR)
        if 0 < multiplier < <double>DENOMINATOR:
            if row.mass > LARGEST_MASS:
                return False
            sum.add(&row.inequality, <int128_t>multiplier)
    return not sum.premises.empty()
