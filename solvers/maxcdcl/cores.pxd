cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.sat.propagator cimport Literal, Propagator, Reference
from solvers.sat.sums cimport Sum

cdef struct LocalCore:  # It ends at these places of the flat arrays, and starts where the one before ends.
    size_t terms_end
    size_t reasons_end
    size_t hints_end
    uint64_t weight


@cython.final
cdef class LocalCores:
    cdef Propagator propagator
    cdef vector[LocalCore] cores
    cdef vector[Literal] terms
    cdef vector[Literal] reasons
    cdef vector[Handle] hints
    cdef vector[Handle] lemmas
    cdef size_t first_term  # of the last core

    cdef void clear(self) noexcept
    cdef int trace(self, Reference reference, Literal falsified) except -1
    cdef int add_to(self, Sum sum) except -1
    cdef int release(self) except -1
