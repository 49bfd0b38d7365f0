cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector


@cython.final
cdef class Formula:
    cdef readonly int variables
    cdef vector[size_t] starts
    cdef vector[int] literals
    cdef vector[uint64_t] weights

    cdef int close_clause(self, uint64_t weight) except -1
    cpdef bint is_tautology(self, size_t index) except -1

    cdef inline size_t size(self) noexcept:
        return self.weights.size()

    cdef inline int* first(self, size_t index) noexcept:
        return self.literals.data() + self.starts[index]

    cdef inline int length(self, size_t index) noexcept:
        return <int>(self.starts[index + 1] - self.starts[index])

    cdef inline bint is_hard(self, size_t index) noexcept:
        return self.weights[index] == ~(<uint64_t>0)
