"""Makes the oracle's core smaller, since each of its terms becomes a leaf of a counter."""

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libcpp.vector cimport vector

from solvers.objective.terms cimport Objective
from solvers.sat.oracle cimport UNSATISFIABLE, Effort, Oracle
from solvers.sat.propagator cimport Literal

# A call that ends in a model only confirms a term, so it is cut off once it stops meeting conflicts.
cdef uint64_t CONFLICTS_A_CALL = 500
cdef uint64_t CALM_DECISIONS_A_TERM = 4
cdef uint64_t MOST_CALM_DECISIONS = 100

cdef double FIRST_CREDIT = 5e6
cdef double SHARE = 0.3
cdef double REFUND = 2


@cython.final
cdef class Minimiser:
    cdef Objective objective
    cdef Oracle oracle
    cdef vector[Literal] untested
    cdef vector[Literal] needed
    cdef vector[uint8_t] in_core
    cdef double spent
    cdef double refunded

    def __init__(self, Objective objective):
        self.objective = objective
        self.oracle = objective.oracle

    def minimise(self, bint by_weight=True):
        """Try to do without each term, the lightest first or else the last assumed.

        The oracle always holds the last core found.
        """
        cdef uint64_t start
        cdef bint removed
        if self.oracle.core.size() < 2 or self.oracle.propagator.refuted:
            return
        self.in_core.resize(self.oracle.propagator.values.size())
        if by_weight:
            self.untested = self.oracle.core
            self.objective.sort_by_weight(self.untested)
        else:
            self.untested = self.oracle.assumptions
            self.keep_core_terms(self.untested)
        self.needed.clear()
        self.oracle.learn_core()
        while not self.untested.empty() and self.oracle.core.size() > 1 and self.has_credit():
            start = self.oracle.propagator.ticks
            removed = self.try_without_last()
            self.spent += self.oracle.propagator.ticks - start
            if removed:
                self.refunded += REFUND * (self.oracle.propagator.ticks - start)
            if self.oracle.charge():
                break

    cdef bint has_credit(self) noexcept:
        """Minimisation may use a share of the other work, and more where it succeeds."""
        return self.spent < FIRST_CREDIT + self.refunded + SHARE * (self.oracle.propagator.ticks - self.spent)

    cdef bint try_without_last(self) except -1:
        cdef Literal candidate = self.untested.back()
        cdef uint64_t calm = min(MOST_CALM_DECISIONS, CALM_DECISIONS_A_TERM * (self.oracle.core.size() - 1))
        self.untested.pop_back()
        self.oracle.assumptions = self.untested
        self.oracle.assumptions.insert(self.oracle.assumptions.end(), self.needed.begin(), self.needed.end())
        if self.oracle.solve(Effort(CONFLICTS_A_CALL, calm)) != UNSATISFIABLE:
            self.needed.push_back(candidate)
            return False
        self.keep_core_terms(self.untested)
        self.keep_core_terms(self.needed)
        self.oracle.learn_core()
        return True

    cdef int keep_core_terms(self, vector[Literal]& literals) except -1:
        cdef Literal literal
        cdef size_t kept = 0
        for literal in self.oracle.core:
            self.in_core[literal] = True
        for literal in literals:
            if self.in_core[literal]:
                literals[kept] = literal
                kept += 1
        literals.resize(kept)
        for literal in self.oracle.core:
            self.in_core[literal] = False
        return 0
