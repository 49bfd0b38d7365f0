cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.cores.oracle cimport Oracle
from solvers.cores.propagator cimport Literal, Propagator

cdef struct Term:
    uint64_t weight
    int64_t id
    bint listed


@cython.final
cdef class Objective:
    cdef readonly Oracle oracle
    cdef Propagator propagator
    cdef ProofWriter proof
    cdef readonly uint64_t lower
    cdef vector[Term] terms  # by literal
    cdef vector[Literal] listed
    cdef bint in_order
    cdef vector[Literal] touched

    cdef int add_term(self, Literal literal, uint64_t weight, int64_t id) except -1
    cdef int add_weight(self, Literal literal, uint64_t weight) except -1
    cdef int add_clause(self, vector[Literal]& literals, uint64_t weight, int64_t id) except -1
    cdef int add_selector(self, vector[Literal]& literals, uint64_t weight, int64_t id) except -1
    cdef int sort_by_weight(self, vector[Literal]& literals) except -1
    cdef int tidy(self) except -1
    cpdef int assume(self, uint64_t least_weight) except -1

    cdef inline uint64_t weight_of(self, Literal literal) noexcept:
        return self.terms[literal].weight if literal < self.terms.size() else 0
