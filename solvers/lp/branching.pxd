cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from solvers.lp.program cimport Program
from solvers.sat.propagator cimport Literal, Propagator

cdef struct Gains:
    double total
    uint32_t count


@cython.final
cdef class Branching:
    cdef Program program
    cdef Propagator propagator
    cdef vector[Gains] gains  # by literal
    cdef Gains overall
    cdef Literal last
    cdef double last_cost
    cdef double last_distance

    cdef Literal choose(self, bint is_diving) except? 0
    cdef Literal nearest_to_true(self) noexcept
    cdef Literal most_gainful(self) except? 0
    cdef double try_literal(self, Literal literal) except? -1
    cdef double estimate(self, Literal literal) noexcept
    cdef void observe(self, double cost) noexcept
    cdef void record(self, Literal literal, double gain, double distance) noexcept
