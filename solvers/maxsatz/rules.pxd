cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from solvers.maxsatz.graph cimport Graph
from solvers.maxsatz.residual cimport Residual


cdef struct Resolvent:
    # `second` is 0 in a unit clause, and `first` too in the empty one.
    int first
    int second
    uint64_t weight
    int64_t id


@cython.final
cdef class Rules:
    cdef Residual formula
    cdef Graph graph
    cdef readonly uint64_t cycle_resolutions
    cdef vector[int] clause_to

    cdef Resolvent consume(self, int index, uint64_t weight) noexcept
    cdef int resolve(self, Resolvent* clause, int pivot, int index) except -1
    cdef int keep_unit(self, Resolvent* unit) except -1
    cdef int merge_binaries(self) except -1
    cdef int merge_pair(self, int literal) except -1
    cdef int resolve_conflict(self, int conflict, uint64_t weight, bint to_empty) except -1
    cdef int cycle_length(self, int conflict, uint64_t* weight) noexcept
    cdef bint resolve_all_cycles(self) except -1
    cdef bint resolve_cycle_on(self, int literal) except -1
