cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

cdef struct Entry:
    uint32_t index
    double value


@cython.final
cdef class Inverse:
    cdef vector[double] cells
    cdef size_t size
    cdef size_t stride
    cdef uint64_t steps
    cdef vector[double] pivot_row
    cdef vector[Entry] pivot_entries

    cdef int copy_from(self, Inverse other) except -1
    cdef int grow(self) except -1
    cdef void shrink(self, size_t line, size_t place) noexcept
    cdef void clear_pivot_row(self) noexcept
    cdef void add_to_pivot_row(self, size_t line, double factor) noexcept
    cdef double finish_pivot_row(self) except -1
    cdef int multiply(self, vector[Entry]& column, vector[Entry]& product) except -1
    cdef double eliminate(self, size_t line, double factor) noexcept

    cdef inline double* line(self, size_t line) noexcept:
        return self.cells.data() + line * self.stride
