cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Wide
from mschecker.kernel.inequality cimport Inequality

cdef enum:
    NARROW_BITS = 62


@cython.final
cdef class Sum:
    cdef void* coefficients  # By literal, narrow or wide. All 0 between steps.
    cdef uint64_t covered
    cdef bint narrow  # Whether the degree and the coefficients total less than 2^NARROW_BITS.
    cdef bint dense  # Whether to visit all the variables, which is then cheaper than listing them.
    cdef vector[Literal] touched  # Otherwise, a literal of each variable with a coefficient.
    cdef size_t count  # Of the variables to visit.
    cdef Wide degree

    cdef int begin(self, uint64_t variables, size_t terms, bint narrow) except -1
    cdef int add_literals(self, const Literal* literals, size_t size, Wide multiplier) except -1
    cdef int add_inequality(self, Inequality inequality, Wide multiplier) except -1
    cdef Inequality stored(self, const uint8_t* is_true, size_t fact_count, Wide divisor)
