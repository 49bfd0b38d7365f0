cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libcpp.vector cimport vector

from solvers.maxsatz.residual cimport Residual


cdef struct Pair:
    int implied
    int clause


cdef struct Triple:
    int first
    int second
    int clause


cdef struct Trail:
    # `states`, `reasons` and `positions` are indexed by literal.
    uint8_t* states
    int* literals
    int* reasons
    int* positions
    int top


@cython.final
cdef class Graph:
    cdef Residual formula
    # For each literal, the clauses that hold its negation.
    cdef vector[vector[Pair]] pairs
    cdef vector[vector[Triple]] triples
    cdef vector[vector[int]] longer
    cdef vector[int] units

    cdef vector[uint8_t] states
    cdef vector[int] trail, reasons, positions
    cdef int top

    cdef int rebuild(self) except -1
    cdef int link(self, int index) except -1
    cdef void take(self, int index, uint64_t weight) noexcept
    cdef void unlink(self, int index) noexcept
    cdef int offer_unit(self, int literal, uint64_t weight) except -1
    cdef int propagate(self, int literal, int reason) noexcept
    cdef int propagate_longer(self, int literal, Trail* trail) noexcept
    cdef void retract(self, int position) noexcept
