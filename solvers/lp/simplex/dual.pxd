cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.lp.simplex.tableau cimport Tableau, Variable


cpdef enum Outcome:
    OPTIMAL
    TOO_DEAR
    INFEASIBLE
    UNFINISHED
    TOO_LARGE

cdef struct Breakpoint:
    double ratio
    double rate
    Variable variable


@cython.final
cdef class DualSimplex:
    cdef Tableau tableau
    cdef Variable leaving
    cdef double shortfall  # what the leaving variable must gain: negative if it is above its bounds
    cdef vector[Breakpoint] breakpoints
    cdef size_t passed  # The first so many breakpoints flip to their other bound.
    cdef Breakpoint entering
    cdef readonly uint64_t pivots
    cdef uint64_t refreshed_at

    cdef bint keep_rows(self, vector[uint32_t]& kept) except -1
    cdef bint repair_if_due(self) except -1
    cdef Outcome run(self, double most_cost, uint64_t most_steps) except? UNFINISHED
    cdef double try_out(self, double most_cost, uint64_t pivots) except? -1
    cdef Outcome iterate(self, double most_cost) except? UNFINISHED
    cdef bint choose_leaving(self) noexcept
    cdef bint was_flattered(self) noexcept
    cdef int list_breakpoints(self) except -1
    cdef bint choose_entering(self) noexcept
    cdef int step(self) except -1
    cdef int write_ray(self, vector[double]& ray) except -1
    cdef uint64_t steps(self) noexcept
