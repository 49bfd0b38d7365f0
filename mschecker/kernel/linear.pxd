from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Wide
from mschecker.kernel.instance cimport Inequalities
from mschecker.kernel.state cimport State
from mschecker.kernel.sum cimport Sum


cdef class LinearRules(State):
    cdef Sum formed
    cdef vector[Wide] multipliers  # Of the hints, then of the literals.
    cdef vector[Literal] listed

    cdef int load_inequalities(self, Inequalities given) except -1
    cdef int store_inequality(self, Wide divisor) except -1
    cdef Wide read_summands(self) except -1
    cdef int sum(self) except -1
    cdef int objective(self) except -1
    cdef int clique(self) except -1
    cdef int cutoff(self) except -1
