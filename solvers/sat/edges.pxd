cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from solvers.sat.propagator cimport Literal, Propagator


cdef inline uint64_t key_of(Literal literal, Literal other) noexcept:
    return <uint64_t>max(literal, other) << 32 | min(literal, other)


@cython.final
cdef class Edges:
    cdef Propagator propagator
    cdef unordered_set[uint64_t] proved

    cdef bint prove(self, Literal literal, vector[Literal]& others) except -1
    cdef int write_edge(self, Literal literal, Literal other) except -1
