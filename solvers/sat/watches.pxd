cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

cdef enum:
    MOST_POOLED = 16

cdef struct Watch:
    uint32_t blocker
    uint32_t tagged  # twice the clause's reference, plus one for a binary clause

cdef struct WatchList:
    Watch* items
    uint32_t size
    uint32_t capacity


@cython.final
cdef class Watches:
    cdef vector[WatchList] lists  # by literal
    cdef vector[Watch*] chunks
    cdef size_t chunk_used
    cdef Watch* spare[MOST_POOLED + 1]  # by capacity; each block starts with the address of the next

    cdef int enlarge(self, WatchList* watches) except -1
    cdef Watch* take_block(self, uint32_t capacity) except NULL

    cdef inline size_t binary_count(self, uint32_t literal) noexcept:
        cdef size_t position, count = 0
        for position in range(self.lists[literal].size):
            count += self.lists[literal].items[position].tagged & 1
        return count

    cdef inline int add(self, uint32_t literal, Watch watch) except -1:
        cdef WatchList* watches = &self.lists[literal]
        if watches.size == watches.capacity:
            self.enlarge(watches)
        watches.items[watches.size] = watch
        watches.size += 1
        return 0
