"""Chooses among the fractional variables by reliability branching (Achterberg, Koch and Martin, 2005).

A literal's pseudo-cost is what the bound has gained, on average, for each unit by which it was raised.
Until that is known, a trial with propagation and a run of the program finds it out.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.lp.program cimport Program
from solvers.sat.propagator cimport NO_LITERAL, Literal

cdef double FRACTIONAL = 1e-4
cdef double LEAST_GAIN = 1e-6
cdef int TRIALS_A_NODE = 3
cdef uint64_t PIVOTS_A_TRIAL = 25


@cython.final
cdef class Branching:
    def __init__(self, Program program):
        self.program, self.propagator = program, program.propagator
        self.gains.resize(self.propagator.values.size())
        self.last = NO_LITERAL

    cdef Literal choose(self, bint is_diving) except? 0:
        """A decision for the program's optimal point. If that is whole, the oracle's phases follow it."""
        cdef uint32_t variable
        cdef Literal literal = self.nearest_to_true() if is_diving else self.most_gainful()
        if literal == <Literal>NO_LITERAL:
            for variable in self.program.variables:
                self.program.oracle.phases[variable] = self.program.rows.point[2 * variable] < 0.5
            return literal
        if is_diving:
            return literal
        # The cheaper side first, where better models are likelier.
        literal ^= self.estimate(literal) > self.estimate(literal ^ 1)
        self.last, self.last_cost = literal, self.program.cost
        self.last_distance = 1 - self.program.rows.point[literal]
        return literal

    cdef Literal nearest_to_true(self) noexcept:
        """The decision of a dive, which looks for a model and not for a small tree."""
        cdef uint32_t variable
        cdef Literal best = NO_LITERAL
        cdef double value, highest = FRACTIONAL
        for variable in self.program.variables:
            value = self.program.rows.point[2 * variable]
            if highest < value < 1 - FRACTIONAL and self.propagator.values[2 * variable] == 0:
                best, highest = 2 * variable, value
        self.propagator.ticks += self.program.variables.size() // 2
        return best

    cdef Literal most_gainful(self) except? 0:
        """By the product of what its two sides gain."""
        cdef vector[pair[double, Literal]] ranked
        cdef uint32_t variable
        cdef Literal literal, best = NO_LITERAL
        cdef double value, score, best_score = -1
        cdef size_t rank
        cdef int trials = 0
        for variable in self.program.variables:
            literal, value = 2 * variable, self.program.rows.point[2 * variable]
            if FRACTIONAL < value < 1 - FRACTIONAL and self.propagator.values[literal] == 0:
                score = self.estimate(literal) * self.estimate(literal ^ 1)
                ranked.push_back(pair[double, Literal](-score, literal))
        sort(ranked.begin(), ranked.end())
        self.propagator.ticks += self.program.variables.size() // 2 + 4 * ranked.size()
        for rank in range(ranked.size()):
            score, literal = -ranked[rank].first, ranked[rank].second
            if self.gains[literal].count and self.gains[literal ^ 1].count:
                return literal if score > best_score else best
            if trials < TRIALS_A_NODE:
                if trials == 0:
                    self.program.tableau.save()
                trials += 1
                score = self.try_literal(literal) * self.try_literal(literal ^ 1)
                if score > best_score:
                    best, best_score = literal, score
        return best

    cdef double try_literal(self, Literal literal) except? -1:
        cdef double cost = self.program.upper
        self.propagator.open_level()
        self.propagator.assign(literal, 0)
        if not self.propagator.propagate():
            cost = self.program.trial_cost(PIVOTS_A_TRIAL)
        self.propagator.undo_level()
        self.record(literal, cost - self.program.cost, 1 - self.program.rows.point[literal])
        return max(cost - self.program.cost, LEAST_GAIN)

    cdef double estimate(self, Literal literal) noexcept:
        cdef Gains gains = self.gains[literal] if self.gains[literal].count else self.overall
        cdef double rate = gains.total / gains.count if gains.count else 1
        return max(rate * (1 - self.program.rows.point[literal]), LEAST_GAIN)

    cdef void observe(self, double cost) noexcept:
        """Note the cost that the last decision led to."""
        if self.last != <Literal>NO_LITERAL:
            self.record(self.last, cost - self.last_cost, self.last_distance)
            self.last = NO_LITERAL

    cdef void record(self, Literal literal, double gain, double distance) noexcept:
        cdef double rate = max(gain, 0.0) / max(distance, 0.01)
        self.gains[literal].total += rate
        self.gains[literal].count += 1
        self.overall.total += rate
        self.overall.count += 1
