"""A lower bound that explains itself as one inequality: a sum of hard rows and the ceiling.

A subclass finds the rows and their multipliers, by whatever inexact means. Only the exact sum prunes a
node or fixes a literal, so a poor choice costs time and never soundness.
"""

from libc.stdint cimport uint64_t
from libcpp.algorithm cimport stable_sort

from msformats.formula cimport int128_t
from solvers.objective.ceiling cimport Ceiling
from solvers.sat.derivations cimport GIVEN, Derivations, Handle
from solvers.sat.propagator cimport External, Literal, Propagator, Reference
from solvers.sat.sums cimport Sum, WideSummand


cdef bint is_lighter(const WideSummand& left, const WideSummand& right) noexcept nogil:
    return left.coefficient < right.coefficient


cdef class Bound(External):
    def __init__(self, Ceiling ceiling):
        super().__init__(ceiling.propagator)
        self.ceiling = ceiling
        self.objective = ceiling.objective
        self.sum = Sum(self.propagator)
        self.root_rows = GIVEN

    cdef Reference enforce(self, int128_t multiplier) except? 1:
        """Add so many times the ceiling to the rows in `sum`, and propagate the result."""
        cdef Propagator propagator = self.propagator
        cdef bint may_be_best = multiplier and propagator.level_starts.empty()
        cdef Handle rows = self.sum.derivation(1) if may_be_best else GIVEN
        cdef WideSummand summand
        cdef Reference conflict
        while not self.retired.empty():
            propagator.derivations.release(self.retired.back())
            self.retired.pop_back()
        if multiplier:
            self.ceiling.add_to(self.sum, multiplier)
        self.sum.normalise()
        self.stack.resize(self.stack.size() + 1)
        cdef Enforced* enforced = &self.stack.back()
        enforced.trail_size, enforced.slack, enforced.in_order = propagator.assigned, -self.sum.degree, False
        enforced.derivation = GIVEN
        for summand in self.sum.summands:
            if propagator.values[summand.literal] < 0:
                enforced.falsified.push_back(summand)
            else:
                enforced.slack += summand.coefficient
        if may_be_best:
            self.keep_if_best(rows, multiplier, self.ceiling.upper, enforced.slack)
        if enforced.slack < 0:
            enforced.derivation = self.sum.derivation(1)
            self.clause.clear()
            conflict = self.clause_from(enforced, -enforced.slack)
            self.retired.push_back(enforced.derivation)
            self.stack.pop_back()
            return conflict
        self.fixings.resize(propagator.variable_count())
        for summand in self.sum.summands:
            if summand.coefficient > enforced.slack and propagator.values[summand.literal] == 0:
                self.fixings[summand.literal >> 1] = Fixing(summand.coefficient, self.stack.size() - 1)
                self.imply(summand.literal)
        if propagator.assigned > enforced.trail_size:
            enforced.derivation = self.sum.derivation(1)
        else:
            self.stack.pop_back()
        return 0

    cdef int measure(self, int128_t multiplier) except -1:
        """At the root, while no ceiling binds: note the bound that the rows in `sum` give.

        It is read off the highest ceiling that binds, which is not written, as it might exclude every model.
        """
        cdef Handle rows = self.sum.derivation(1)
        cdef int128_t upper = self.objective.lower, slack
        cdef Literal term
        cdef WideSummand summand
        self.objective.tidy()
        for term in self.objective.listed:
            self.sum.add_summand(term, multiplier * self.objective.weight_of(term))
            upper += self.objective.weight_of(term)
        self.sum.constant += multiplier
        self.sum.normalise()
        slack = -self.sum.degree
        for summand in self.sum.summands:
            slack += summand.coefficient
        return self.keep_if_best(rows, multiplier, upper, slack)

    cdef int keep_if_best(self, Handle rows, int128_t multiplier, int128_t upper, int128_t slack) except -1:
        """Each unit by which the ceiling falls from `upper` takes `multiplier` from the slack."""
        cdef int128_t lower = upper
        if slack >= 0:
            lower -= slack // multiplier + 1
        if lower > <int128_t>self.lower:
            self.lower, self.root_multiplier = <uint64_t>lower, multiplier
            self.root_rows, rows = rows, self.root_rows
        return self.propagator.derivations.release(rows)

    cdef Reference explain(self, Literal literal) except 0:
        cdef Fixing fixing = self.fixings[literal >> 1]
        cdef Enforced* enforced = &self.stack[fixing.enforced]
        self.clause.assign(1, literal)
        return self.clause_from(enforced, fixing.coefficient - enforced.slack)

    cdef Reference clause_from(self, Enforced* enforced, int128_t margin) except 0:
        """Complete `clause` from the false literals, less the lightest that weigh under `margin`."""
        cdef WideSummand summand
        self.conflicts += self.last_conflict != self.objective.oracle.conflicts + 1
        self.last_conflict = self.objective.oracle.conflicts + 1
        if not enforced.in_order:
            stable_sort(enforced.falsified.begin(), enforced.falsified.end(), &is_lighter)
            enforced.in_order = True
        for summand in enforced.falsified:
            if summand.coefficient < margin:
                margin -= summand.coefficient
            else:
                self.clause.push_back(summand.literal)
        self.propagator.derivations.hold(enforced.derivation)
        return self.propagator.explanation(self.clause, enforced.derivation)

    cdef void backtrack(self, size_t size) noexcept:
        while not self.stack.empty() and self.stack.back().trail_size >= size:
            self.retired.push_back(self.stack.back().derivation)
            self.stack.pop_back()

    def prove_lower(self, uint64_t lower):
        """End the search by showing that nothing is cheaper than this: at most `lower` and the ceiling."""
        cdef Derivations derivations = self.propagator.derivations
        self.objective.proof.step("cutoff", lower)
        self.ceiling.lower_to(lower)
        if not self.propagator.refuted:
            self.sum.clear()
            self.sum.cite(self.root_rows, 1)
            self.sum.cite(self.ceiling.inequalities[0].derivation, self.root_multiplier)
            derivations.fact(self.sum.derivation(1))
            self.propagator.refuted = True
