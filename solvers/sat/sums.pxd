cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.sat.derivations cimport Handle
from solvers.sat.inequalities cimport Inequality
from solvers.sat.propagator cimport Literal, Propagator

cdef struct WideSummand:
    int128_t coefficient
    Literal literal


@cython.final
cdef class Sum:
    cdef Propagator propagator
    cdef vector[int128_t] coefficients  # of each variable's positive literal, so they may be negative
    cdef vector[uint8_t] is_listed
    cdef vector[uint32_t] variables
    cdef int128_t constant  # the right side that goes with `coefficients`
    cdef vector[Handle] premises
    cdef vector[uint32_t] multiplier_words
    cdef vector[uint32_t] axiom_words
    cdef vector[WideSummand] summands
    cdef int128_t degree

    cdef int clear(self) except -1
    cdef int cite(self, Handle premise, int128_t multiplier) except -1
    cdef int add(self, Inequality* inequality, int128_t multiplier) except -1
    cdef int add_axiom(self, Literal literal, int128_t multiplier) except -1
    cdef int normalise(self) except -1
    cdef int round_into(self, Inequality* stored, int128_t divisor) except -1
    cdef Handle derivation(self, int128_t divisor) except? 0

    cdef inline int add_summand(self, Literal literal, int128_t coefficient) except -1:
        if not self.is_listed[literal >> 1]:
            self.is_listed[literal >> 1] = True
            self.variables.push_back(literal >> 1)
        if literal & 1:
            self.coefficients[literal >> 1] -= coefficient
            self.constant -= coefficient
        else:
            self.coefficients[literal >> 1] += coefficient
        return 0
