cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.lp.rows cimport Row, Rows
from solvers.lp.simplex.dual cimport DualSimplex, Outcome
from solvers.lp.simplex.tableau cimport Tableau
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Propagator
from solvers.sat.sums cimport Sum


@cython.final
cdef class Program:
    cdef readonly DualSimplex simplex
    cdef Tableau tableau
    cdef Oracle oracle
    cdef Propagator propagator
    cdef Rows rows
    cdef vector[uint32_t] taken  # the pool's rows, in the program's order
    cdef vector[uint32_t] variables  # by column
    cdef vector[int32_t] columns  # by variable; -1 for none
    cdef vector[double] duals
    cdef double cost_scale
    cdef double offset
    cdef double total_weight
    cdef double noise
    cdef uint64_t upper
    cdef uint64_t charged_steps
    cdef readonly Outcome outcome
    cdef readonly double cost

    cdef int add_column(self, uint32_t variable, double cost) except -1
    cpdef bint take_violated(self, size_t most, bint with_pairs) except -1
    cdef int take(self, uint32_t index) except -1
    cpdef int drop_idle(self, uint32_t patience) except -1
    cdef double follow_trail(self) noexcept
    cdef void charge(self) noexcept
    cdef int solve(self) except -1
    cdef int read_point(self) except -1
    cdef double trial_cost(self, uint64_t pivots) except? -1
    cdef int128_t round_duals(self, Sum sum) except -2

    cdef inline Row* row(self, size_t place) noexcept:
        return &self.rows.rows[self.taken[place]]
