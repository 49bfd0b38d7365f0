cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Literal, Propagator

cdef struct Term:
    uint64_t weight
    int64_t id
    bint listed


@cython.final
cdef class Objective:
    cdef readonly Oracle oracle
    cdef Propagator propagator
    cdef readonly ProofWriter proof
    cdef readonly uint64_t lower
    cdef vector[Term] terms  # The first stands for every literal that is no term.
    cdef vector[uint32_t] places  # in `terms`, by literal
    cdef vector[Literal] listed
    cdef bint in_order
    cdef public bint exact_selectors  # Whether a satisfied clause makes its selector true.
    cdef vector[Literal] touched

    cdef int add_term(self, Literal literal, uint64_t weight, int64_t id) except -1
    cdef int add_weight(self, Literal literal, uint64_t weight) except -1
    cdef int add_clause(self, vector[Literal]& literals, uint64_t weight, int64_t id) except -1
    cdef int add_selector(self, vector[Literal]& literals, uint64_t weight, int64_t id) except -1
    cdef int sort_by_weight(self, vector[Literal]& literals) except -1
    cdef int tidy(self) except -1
    cpdef int assume(self, uint64_t least_weight) except -1

    cdef inline Term* term(self, Literal literal) noexcept:
        return &self.terms[self.places[literal] if literal < self.places.size() else 0]

    cdef inline uint64_t weight_of(self, Literal literal) noexcept:
        return self.term(literal).weight
