cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.improvement.goals cimport Goals
from solvers.improvement.incumbent cimport Incumbent
from solvers.sat.oracle cimport Answer, Oracle
from solvers.sat.propagator cimport Literal, Propagator


@cython.final
cdef class Repair:
    cdef Incumbent incumbent
    cdef Goals goals
    cdef Oracle oracle
    cdef Propagator propagator
    # The clauses of three literals or more, each as its size and its literals, and their places by literal.
    cdef vector[uint32_t] clauses, occurrence_starts, occurrences
    cdef vector[float] surcharges  # by variable: a goal's price is its weight times one plus this
    cdef vector[Literal] changes  # the literals of the trail that are false in the incumbent
    cdef double loss  # the price of the goals that the changes lose, less that of those they gain
    cdef size_t collected, mended_changes, mended_occurrences

    cdef int copy_clauses(self) except -1
    cdef int list_occurrences(self) except -1
    cdef Answer solve(self, size_t agreeing, uint64_t conflicts, double allowance) except *
    cdef void forget_changes(self, size_t agreeing) noexcept
    cdef int collect_changes(self) except -1
    cdef uint32_t* next_broken(self) noexcept
    cdef bint is_broken(self, uint32_t* clause) noexcept
    cdef Literal cheapest_mend(self, uint32_t* clause) noexcept
    cdef void commit(self) noexcept

    cdef inline double loss_by(self, Literal literal) noexcept:
        return (1 + self.surcharges[literal >> 1]) * (
            <double>self.goals.weights[literal ^ 1] - <double>self.goals.weights[literal]
        )
