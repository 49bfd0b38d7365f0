cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector


cdef extern from *:
    ctypedef long long int128_t "__int128_t"
    ctypedef unsigned long long uint128_t "__uint128_t"


cdef struct LinearTerm:
    int128_t coefficient
    int literal


@cython.final
cdef class Formula:
    cdef readonly int variables
    cdef vector[uint32_t] starts
    cdef vector[int] literals
    cdef vector[uint64_t] weights

    cdef vector[size_t] inequality_starts
    cdef vector[int] inequality_literals
    cdef vector[uint64_t] coefficients
    cdef vector[uint128_t] degrees

    cdef public int declared_variables  # A model for the user covers these too.
    cdef public bint is_opb
    cdef public bint maximise
    cdef public object offset
    cdef public bytes negative_terms  # For each term of an OPB objective, whether it adds to the offset.

    cdef int close_clause(self, uint64_t weight) except -1
    cdef int store_inequality(self, vector[LinearTerm]& terms, int128_t degree) except -1
    cpdef bint is_tautology(self, size_t index) except -1
    cpdef int64_t first_inequality_id(self, bint minsat) except -1

    cdef inline size_t size(self) noexcept:
        return self.weights.size()

    cdef inline int* first(self, size_t index) noexcept:
        return self.literals.data() + self.starts[index]

    cdef inline int length(self, size_t index) noexcept:
        return <int>(self.starts[index + 1] - self.starts[index])

    cdef inline bint is_hard(self, size_t index) noexcept:
        return self.weights[index] == ~(<uint64_t>0)
