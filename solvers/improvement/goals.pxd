cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.sat.loading cimport Loader
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Literal, Propagator


@cython.final
cdef class Goals:
    cdef Formula formula
    cdef bint minsat
    cdef Loader loader
    cdef readonly Oracle oracle
    cdef Propagator propagator
    cdef vector[Literal] literals  # in the order of their variables
    cdef vector[uint64_t] weights  # by literal: what it costs that the literal is false
    cdef readonly uint64_t fixed_cost
    cdef vector[size_t] relaxed  # the formula's clause for each variable that follows the loader's

    cdef int add_soft_clause(self, size_t index, bint binding) except -1
    cdef int cancel_opposites(self) except -1
    cdef int drop_decided(self) except -1

    cdef inline uint64_t weight_at(self, size_t variable) noexcept:
        return self.weights[2 * variable] + self.weights[2 * variable + 1]
