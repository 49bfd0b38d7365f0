cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Weight
from mschecker.kernel.words cimport Cursor


@cython.final
cdef class CompiledInstance:
    cdef vector[Literal] literals
    cdef vector[size_t] starts  # Clause i is literals[starts[i]:starts[i + 1]].
    cdef vector[Weight] weights
    cdef readonly uint64_t variables
    cdef readonly Weight total
    cdef size_t evaluations
    cdef Tally tally

    cdef int close_clause(self, Weight weight) except -1
    cdef Cursor take_literals(self, Cursor cursor) except? NULL
    cpdef Weight cost(self, bytes model, bint minsat) except? 0
    cdef Weight falsified_weight(self, Cursor model) except? 0


@cython.final
cdef class Tally:
    cdef vector[size_t] starts  # Into `occurrences`, by literal.
    cdef vector[uint32_t] occurrences
    cdef vector[uint32_t] true_counts
    cdef string model
    cdef Weight falsified
    cdef size_t broken

    cdef void move_to(self, Cursor model, Weight* weights) noexcept
    cdef void count(self, Literal literal, int change, Weight* weights) noexcept
