cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector


@cython.final
cdef class Random:
    cdef uint64_t state

    cdef uint64_t next_word(self) noexcept
    cdef uint64_t draw(self, uint64_t bound) noexcept
    cdef int choose(self, uint64_t population, uint64_t size, vector[uint64_t]& chosen) except -1
    cdef uint64_t count_below(self, uint64_t cut, uint64_t population, uint64_t size) except? 0
