cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Wide

cdef packed struct Term:
    Wide coefficient
    Literal literal


@cython.final
cdef class Inequality:
    cdef vector[Term] terms  # Positive coefficients, and one literal a variable.
    cdef Wide degree
    cdef Wide total, largest  # Of the coefficients.
    cdef size_t older_facts  # The facts applied to it. They outlive it.
    cdef size_t citations
    cdef SlackTracker tracker

    cdef Wide slack(self, const uint8_t* is_true) noexcept
    cdef bint propagate(self, uint8_t* is_true, vector[Literal]& trail, uint64_t retractions) except -1
    cdef tuple listed(self)


@cython.final
cdef class SlackTracker:
    cdef vector[uint32_t] slots  # A hash table of literals: 1 + the place of the term, or 0 if free.
    cdef Wide slack  # Under the first `seen` literals of the trail,
    cdef size_t seen
    cdef size_t forced  # where this many of the largest terms have a value,
    cdef uint64_t retractions  # as long as the trail has been cut back this often.

    cdef uint32_t* slot(self, const Term* terms, Literal literal) noexcept
    cdef void restart(self, Inequality inequality) noexcept
    cdef void catch_up(self, Inequality inequality, const uint8_t* is_true, vector[Literal]& trail) noexcept


@cython.final
cdef class Sum:
    cdef Wide* coefficients  # By literal. All 0 between steps.
    cdef uint64_t covered
    cdef vector[Literal] touched  # Only the first `count` are in use.
    cdef size_t count
    cdef Wide degree

    cdef int cover(self, uint64_t variables) except -1
    cdef int add_literals(self, const Literal* literals, size_t size, Wide multiplier) except -1
    cdef int add_inequality(self, Inequality inequality, Wide multiplier) except -1
    cdef Inequality stored(self, const uint8_t* is_true, size_t fact_count, Wide divisor)
    cdef int cancel_into(self, vector[Term]& terms, const uint8_t* is_true) except -1
