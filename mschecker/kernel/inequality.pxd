cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Wide

cdef packed struct Term:
    Wide coefficient
    Literal literal


@cython.final
cdef class Inequality:
    cdef Term* terms  # Positive coefficients, and one literal a variable.
    cdef size_t size
    cdef Wide degree
    cdef Wide total, largest  # Of the coefficients.
    cdef size_t older_facts  # The facts applied to it. They outlive it.
    cdef size_t citations
    cdef SlackTracker tracker

    cdef int reallocate(self, size_t capacity) except -1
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
