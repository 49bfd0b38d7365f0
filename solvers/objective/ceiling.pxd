cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.objective.terms cimport Objective
from solvers.sat.inequalities cimport Inequalities, Summand
from solvers.sat.sums cimport Sum


@cython.final
cdef class Ceiling(Inequalities):
    cdef Objective objective
    cdef Sum sum
    cdef readonly uint64_t upper
    cdef readonly uint64_t versions  # how often it was set
    cdef vector[Summand] terms  # those that were open then, with their weights
    cdef int128_t allowance  # the weight of them that may be false
    cdef int128_t total

    cpdef int lower_to(self, uint64_t upper) except -1
    cdef int add_to(self, Sum sum, int128_t multiplier) except -1
    cdef int128_t room(self) noexcept

    cdef inline bint binds(self) noexcept:
        return self.versions and self.allowance < self.total
