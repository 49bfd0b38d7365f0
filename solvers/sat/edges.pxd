cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from solvers.sat.propagator cimport Literal, Propagator


@cython.final
cdef class Edges:
    cdef Propagator propagator
    cdef unordered_set[uint64_t] proved

    cdef bint prove(self, Literal literal, vector[Literal]& others) except -1
    cdef int write_edge(self, Literal literal, Literal other) except -1
