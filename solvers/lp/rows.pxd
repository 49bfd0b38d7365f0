cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.sat.inequalities cimport Inequality
from solvers.sat.propagator cimport Literal, Propagator

cdef struct Row:
    Inequality inequality
    double scale  # The program has the row divided by this.
    double norm
    double mass  # the degree plus the coefficients
    uint32_t idle  # for how many solutions it has had slack
    bint in_program


cdef inline bint is_pair(Row* row) noexcept:
    return row.mass == 3 and row.inequality.summands.size() == 2


@cython.final
cdef class Rows:
    cdef Propagator propagator
    cdef vector[Row] rows
    cdef unordered_set[uint64_t] digests
    cdef vector[double] point  # by literal

    cdef bint is_new(self, Inequality* inequality) except -1
    cdef int add(self, Inequality* inequality) except -1
    cdef bint add_clause(self, Literal* literals, size_t size, Handle derivation) except -1
    cdef double surplus(self, Inequality* inequality) noexcept
    cdef double depth_of(self, Inequality* inequality) noexcept
    cdef int find_violated(self, vector[uint32_t]& found, size_t most, bint with_pairs) except -1
