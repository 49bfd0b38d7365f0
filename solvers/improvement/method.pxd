from solvers.improvement.goals cimport Goals
from solvers.improvement.incumbent cimport Incumbent
from solvers.sat.oracle cimport Oracle


cdef class Method:
    cdef Incumbent incumbent
    cdef Goals goals
    cdef Oracle oracle

    cpdef int begin(self) except -1
    cdef int step(self) except -1
