"""Measures how closely the hard clauses tie terms to each other."""

cimport cython
from libc.math cimport ldexp
from libc.stdint cimport int32_t, uint32_t
from libcpp.map cimport map as ordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.objective.terms cimport Objective
from solvers.sat.propagator cimport (
    GARBAGE,
    HEADER_WORDS,
    LEARNT,
    Clause,
    Literal,
    Propagator,
    Reference,
    literals_of,
)

cdef int MOST_STEPS = 8
cdef int FADING = 2  # A tie is halved so many times for each step.
cdef size_t LONGEST_CLAUSE = 30
# It cannot pause.
cdef size_t MOST_CLAUSES = 300_000

cdef struct Claim:
    int32_t term  # the nearest; -1 if none is near
    int steps


@cython.final
cdef class Kinship:
    """Each variable belongs to its nearest term. Two terms are kin where a clause has variables of both."""

    cdef Propagator propagator
    cdef vector[Claim] claims  # by variable
    cdef vector[Reference] clauses

    def __init__(self, Objective objective, vector[Literal] terms):
        cdef Reference reference = HEADER_WORDS
        cdef Clause* clause
        cdef size_t term
        self.propagator = objective.propagator
        while reference < self.propagator.arena.size() and self.clauses.size() < MOST_CLAUSES:
            clause = self.propagator.clause(reference)
            if not clause.flags & (LEARNT | GARBAGE) and clause.size <= LONGEST_CLAUSE:
                self.clauses.push_back(reference)
            reference = self.propagator.after(reference)
        self.claims.assign(self.propagator.variable_count(), Claim(-1, MOST_STEPS + 1))
        for term in range(terms.size()):
            self.claims[terms[term] >> 1] = Claim(term, 0)
        for steps in range(MOST_STEPS):
            if not self.spread(steps):
                break

    cdef bint spread(self, int steps) except -1:
        """Claim the variables that are one clause further away, and tell whether there were any."""
        cdef Reference reference
        cdef Clause* clause
        cdef Claim* claim
        cdef Claim nearest
        cdef uint32_t position
        cdef bint has_spread = False
        for reference in self.clauses:
            clause = self.propagator.clause(reference)
            nearest = self.nearest_in(clause)
            for position in range(clause.size if nearest.steps == steps else 0):
                claim = &self.claims[literals_of(clause)[position] >> 1]
                if claim.term < 0 and not self.propagator.values[literals_of(clause)[position]]:
                    claim[0], has_spread = Claim(nearest.term, steps + 1), True
        self.propagator.ticks += 4 * self.clauses.size()
        return has_spread

    cdef Claim nearest_in(self, Clause* clause) noexcept:
        cdef Claim nearest = Claim(-1, MOST_STEPS + 1)
        cdef uint32_t position
        for position in range(clause.size):
            if self.claims[literals_of(clause)[position] >> 1].steps < nearest.steps:
                nearest = self.claims[literals_of(clause)[position] >> 1]
        return nearest

    def ties(self):
        """How strongly pairs of terms are tied, each pair by its places among the terms, the lower first."""
        cdef ordered_map[pair[int32_t, int32_t], double] ties
        cdef pair[int32_t, int32_t] terms
        cdef Reference reference
        cdef Clause* clause
        cdef Claim nearest, claim
        cdef uint32_t position
        for reference in self.clauses:
            clause = self.propagator.clause(reference)
            nearest = self.nearest_in(clause)
            for position in range(clause.size):
                claim = self.claims[literals_of(clause)[position] >> 1]
                if claim.term >= 0 and claim.term != nearest.term:
                    terms.first, terms.second = min(claim.term, nearest.term), max(claim.term, nearest.term)
                    ties[terms] += ldexp(1, -FADING * (claim.steps + nearest.steps)) / (clause.size - 1)
                    self.propagator.ticks += 10
        return ties
