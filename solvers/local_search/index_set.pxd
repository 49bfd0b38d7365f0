cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.local_search.randomness cimport below


@cython.final
cdef class IndexSet:
    cdef vector[uint32_t] items
    cdef vector[int32_t] places
    cdef uint32_t size

    cdef void clear(self) noexcept

    cdef inline void add(self, uint32_t item) noexcept:
        if self.places[item] < 0:
            self.places[item] = self.size
            self.items[self.size] = item
            self.size += 1

    cdef inline void discard(self, uint32_t item) noexcept:
        cdef int32_t place = self.places[item]
        if place >= 0:
            self.size -= 1
            self.items[place] = self.items[self.size]
            self.places[self.items[place]] = place
            self.places[item] = -1

    cdef inline uint32_t sample(self, uint64_t* random_state) noexcept:
        return self.items[below(random_state, self.size)]
