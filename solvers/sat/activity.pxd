cimport cython
from libc.stdint cimport int8_t, int32_t, uint32_t
from libcpp.vector cimport vector


@cython.final
cdef class Activity:
    cdef vector[double] scores
    cdef vector[uint32_t] heap
    cdef vector[int32_t] places  # -1 outside the heap
    cdef size_t heap_size
    cdef size_t next_idle
    cdef double increment

    cdef int grow(self, size_t count) except -1
    cdef void bump(self, uint32_t variable) noexcept
    cdef void decay(self, double factor) noexcept
    cdef int32_t next_active(self, int8_t* values) noexcept
    cdef int32_t next_other(self, int8_t* values) noexcept
    cdef void insert(self, uint32_t variable) noexcept
    cdef void sift_up(self, size_t place) noexcept
    cdef void pop(self) noexcept

    cdef inline void restore(self, uint32_t variable) noexcept:
        """Note that the variable is open again."""
        if self.scores[variable] == 0:
            self.next_idle = min(self.next_idle, variable)
        elif self.places[variable] < 0:
            self.insert(variable)
