from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Wide
from mschecker.kernel.inequality cimport Sum
from mschecker.kernel.state cimport State


cdef class LinearRules(State):
    cdef Sum formed
    cdef vector[Wide] multipliers  # Of the hints, then of the literals.
    cdef vector[Literal] listed

    cdef int begin_inequality(self) except -1
    cdef int store_inequality(self, Wide divisor) except -1
    cdef int read_summands(self) except -1
    cdef int sum(self) except -1
    cdef int objective(self) except -1
    cdef int clique(self) except -1
    cdef int cutoff(self) except -1
