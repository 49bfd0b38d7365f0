from libc.stdint cimport uint64_t

from solvers.minsatz.bound cimport Bound
from solvers.minsatz.component cimport Component
from solvers.minsatz.log cimport Log
from solvers.minsatz.propagator cimport Propagator


cdef class Search:
    cdef Component component
    cdef Propagator propagator
    cdef Bound bound
    cdef Log log
    cdef uint64_t cutoff
    cdef readonly bint is_finished
    cdef readonly uint64_t work
    cdef uint64_t node_work

    # For Knuth's estimate: follow one random path, whose present node stands for `multiplicity` nodes.
    cdef bint is_probing
    cdef double multiplicity
    cdef uint64_t random

    cdef int restart(self) except -1
    cdef int resume(self) except -1
    cdef int pause(self) except -1
    cdef int visit(self) except -1
    cdef bint take_node(self) except -1
    cdef uint64_t ceiling(self) noexcept
