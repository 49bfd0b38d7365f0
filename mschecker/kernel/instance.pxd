cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Weight, Wide
from mschecker.kernel.words cimport Cursor


cdef class CompiledInstance:
    cdef vector[Literal] literals
    cdef vector[size_t] starts  # Clause i is literals[starts[i]:starts[i + 1]].
    cdef vector[Weight] weights
    cdef readonly Inequalities inequalities
    cdef readonly uint64_t variables
    cdef readonly Weight total
    cdef public object objective
    cdef size_t evaluations
    cdef Tally tally

    cdef int copy_clause(self, size_t index, vector[Literal]& clause) except -1
    cpdef Weight cost(self, bytes model, bint minsat) except? 0
    cdef Weight falsified_weight(self, Cursor model) except? 0


@cython.final
cdef class Inequalities:
    cdef vector[Literal] literals
    cdef vector[int64_t] coefficients  # None is negative.
    cdef vector[size_t] starts
    cdef vector[Wide] degrees

    cdef int add(
        self, vector[int64_t]& coefficients, vector[Literal]& literals, int sign, int64_t degree
    ) except -1
    cdef int require_all(self, Cursor model) except -1


@cython.final
cdef class Tally:
    cdef vector[uint32_t] starts  # Into `occurrences`, by variable.
    cdef vector[uint32_t] occurrences  # Twice the clause's index, plus 1 if the literal is positive.
    cdef vector[uint32_t] true_counts
    cdef string model
    cdef Weight falsified
    cdef size_t broken

    cdef void move_to(self, Cursor model, Weight* weights) noexcept
    cdef void count(self, uint32_t index, int change, Weight* weights) noexcept
