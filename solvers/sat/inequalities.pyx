"""Propagates linear inequalities by counting their slack (Chai and Kuehlmann, 2003).

Conflict analysis sees a clause that the inequality implies. The hint is the inequality itself.
"""

from libc.stdint cimport uint32_t
from libcpp.algorithm cimport stable_sort

from solvers.sat.propagator cimport External, Literal, Propagator, Reference
from msformats.formula cimport int128_t


cdef bint is_heavier(const Summand& left, const Summand& right) noexcept nogil:
    return left.coefficient > right.coefficient


cdef class Inequalities(External):
    cdef int add(self, Inequality& inequality) except -1:
        """Add one at the root, taking over a hold on its derivation. Call `settle` afterwards."""
        cdef Propagator propagator = self.propagator
        cdef uint32_t index = self.inequalities.size()
        cdef Summand summand
        self.backtrack(0)  # The tallies are counted anew, with this one among them.
        self.inequalities.push_back(inequality)
        cdef vector[Summand]* summands = &self.inequalities.back().summands
        stable_sort(summands.begin(), summands.end(), &is_heavier)
        self.tallies.resize(index + 1)
        self.tallies[index].slack = -inequality.degree
        self.tallies[index].largest = 0 if summands.empty() else summands.front().coefficient
        self.occurrences.resize(propagator.values.size())
        self.causes.resize(propagator.variable_count())
        for summand in summands[0]:
            self.tallies[index].slack += summand.coefficient
            self.occurrences[summand.literal].push_back(Occurrence(index, summand.coefficient))
        self.unchecked.push_back(index)
        propagator.ticks += 8 * summands.size()
        return 0

    cdef int clear(self) except -1:
        """At the root, drop them all."""
        cdef size_t index
        cdef Summand summand
        for index in range(self.inequalities.size()):
            self.propagator.derivations.release(self.inequalities[index].derivation)
            for summand in self.inequalities[index].summands:
                self.occurrences[summand.literal].clear()
        self.inequalities.clear()
        self.tallies.clear()
        self.unchecked.clear()
        self.counted = 0
        return 0

    cdef Reference propagate(self) except? 1:
        cdef Propagator propagator = self.propagator
        cdef size_t assigned = propagator.assigned
        cdef Reference conflict = 0
        cdef Occurrence occurrence
        cdef Literal literal
        cdef Tally* tally
        if self.paused:
            return 0
        while self.counted < assigned:
            literal = propagator.trail[self.counted] ^ 1
            self.counted += 1
            if literal >= self.occurrences.size():
                continue
            propagator.ticks += 1 + 2 * self.occurrences[literal].size()
            for occurrence in self.occurrences[literal]:
                tally = &self.tallies[occurrence.inequality]
                tally.slack -= occurrence.coefficient
                tally.falsified.push_back(Summand(literal, occurrence.coefficient))
                if tally.slack < <int128_t>tally.largest:
                    if self.unchecked.empty() or self.unchecked.back() != occurrence.inequality:
                        self.unchecked.push_back(occurrence.inequality)
        # Each check needs exact tallies, so the first that implies a literal hands back to the clauses.
        while not self.unchecked.empty() and not conflict and propagator.assigned == assigned:
            conflict = self.check(self.unchecked.back())
            self.unchecked.pop_back()
        return conflict

    cdef Reference check(self, uint32_t index) except? 1:
        cdef Tally* tally = &self.tallies[index]
        cdef Summand summand
        if tally.slack < 0:
            self.clause.clear()
            return self.clause_from(index, tally.falsified.size(), -tally.slack)
        for summand in self.inequalities[index].summands:
            if <int128_t>summand.coefficient <= tally.slack:
                break
            self.propagator.ticks += 1
            if self.propagator.values[summand.literal] == 0:
                self.causes[summand.literal >> 1] = Cause(index, tally.falsified.size(), summand.coefficient)
                self.imply(summand.literal)
        return 0

    cdef Reference explain(self, Literal literal) except 0:
        cdef Cause cause = self.causes[literal >> 1]
        cdef Tally* tally = &self.tallies[cause.inequality]
        cdef int128_t slack = tally.slack
        cdef size_t position
        for position in range(cause.falsified, tally.falsified.size()):
            slack += tally.falsified[position].coefficient
        self.clause.assign(1, literal)
        return self.clause_from(cause.inequality, cause.falsified, cause.coefficient - slack)

    cdef Reference clause_from(self, uint32_t index, size_t falsified, int128_t margin) except 0:
        """Complete `clause` from the first false literals, less late ones that weigh under `margin`."""
        cdef Propagator propagator = self.propagator
        cdef Summand* summands = self.tallies[index].falsified.data()
        cdef size_t position
        for position in reversed(range(falsified)):
            if propagator.assignments[summands[position].literal >> 1].level == 0:
                break
            if <int128_t>summands[position].coefficient < margin:
                margin -= summands[position].coefficient
            else:
                self.clause.push_back(summands[position].literal)
        propagator.derivations.hold(self.inequalities[index].derivation)
        return propagator.explanation(self.clause, self.inequalities[index].derivation)

    cdef void backtrack(self, size_t size) noexcept:
        cdef Occurrence occurrence
        cdef Literal literal
        while self.counted > size:
            self.counted -= 1
            literal = self.propagator.trail[self.counted] ^ 1
            if literal < self.occurrences.size():
                for occurrence in self.occurrences[literal]:
                    self.tallies[occurrence.inequality].slack += occurrence.coefficient
                    self.tallies[occurrence.inequality].falsified.pop_back()
