cimport cython

from msformats.formula cimport int128_t
from solvers.lp.program cimport Program
from solvers.lp.rows cimport Rows
from solvers.sat.sums cimport Sum


@cython.final
cdef class Rounding:
    cdef Program program
    cdef Rows rows
    cdef Sum sum
    cdef public size_t longest

    cdef bint cut(self, int128_t divisor) except -1
