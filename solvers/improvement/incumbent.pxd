cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.improvement.goals cimport Goals
from solvers.local_search.index_set cimport IndexSet
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Literal, Propagator


@cython.final
cdef class Incumbent:
    cdef object task
    cdef readonly Goals goals
    cdef Oracle oracle
    cdef Propagator propagator
    cdef uint64_t random_state
    cdef readonly uint64_t cost, best_cost
    cdef vector[uint8_t] signs, best_signs  # of each variable's true literal
    cdef IndexSet missed  # the variables of the goals that are false
    cdef IndexSet changed_since_best

    cdef void make_true(self, Literal literal) noexcept
    cdef void keep_if_best(self) noexcept
    cdef void return_to_best(self) noexcept
    cdef void aim(self) noexcept
    cdef uint64_t cost_of_trail(self) noexcept
    cpdef void take_trail(self) noexcept

    cdef inline bint is_true(self, Literal literal) noexcept:
        return self.signs[literal >> 1] == literal & 1

    cdef inline Literal true_literal(self, uint32_t variable) noexcept:
        return 2 * variable + self.signs[variable]

    cdef inline Literal any_missed_goal(self) noexcept:
        return self.true_literal(self.missed.sample(&self.random_state)) ^ 1
