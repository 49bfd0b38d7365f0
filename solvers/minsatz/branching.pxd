cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.propagator cimport Propagator

# A binary clause's other variable, and what it is worth to decide it.
cdef struct Implication:
    int variable
    float worth

cdef struct Option:
    int literal
    double loss
    size_t first_implication, first_long_clause


@cython.final
cdef class Branching:
    cdef Propagator propagator
    cdef double mean_weight
    cdef vector[Option] options  # Two for each variable, and one more that ends the last one's lists.
    cdef vector[Implication] implications
    cdef vector[int] long_clauses

    cdef int add_option(self, int literal) except -1
    cdef int choose(self) noexcept
    cdef double effect(self, const Option* option) noexcept
