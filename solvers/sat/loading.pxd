cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.sat.elimination cimport Eliminator
from solvers.sat.inequalities cimport Inequalities
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Literal, Propagator


@cython.final
cdef class Loader:
    cdef Formula formula
    cdef readonly Oracle oracle
    cdef Propagator propagator
    cdef Eliminator eliminator
    cdef Inequalities inequalities  # None if the formula has none
    cdef vector[Literal] positive_literals  # by the formula's variable; NO_LITERAL if it occurs nowhere
    cdef size_t variable_count
    cdef vector[Literal] literals

    cdef int number_variables(self) except -1
    cdef bint load_clauses(self) except -1
    cdef bint load_inequalities(self, bint minsat) except -1
    cdef bint translate(self, size_t index) except -1
    cdef bint goes_on(self, uint64_t work) except -1

    cdef inline Literal literal_of(self, int name) noexcept:
        return self.positive_literals[abs(name)] + (name < 0)
