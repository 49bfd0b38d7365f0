"""The watch lists. In a large formula most hold a watch or two, so short ones come from a pool.

A general allocator would spend four times their size on each.
"""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

cdef size_t CHUNK_WATCHES = 1 << 13


@cython.final
cdef class Watches:
    def __dealloc__(self):
        cdef size_t index
        for index in range(self.lists.size()):
            if self.lists[index].capacity > MOST_POOLED:
                free(self.lists[index].items)
        for index in range(self.chunks.size()):
            free(self.chunks[index])

    cdef int enlarge(self, WatchList* watches) except -1:
        cdef uint32_t capacity = max(2 * watches.capacity, <uint32_t>1)
        cdef Watch* block = self.take_block(capacity)
        if watches.capacity:
            memcpy(block, watches.items, watches.size * sizeof(Watch))
            if watches.capacity > MOST_POOLED:
                free(watches.items)
            else:
                (<Watch**>watches.items)[0] = self.spare[watches.capacity]
                self.spare[watches.capacity] = watches.items
        watches.items, watches.capacity = block, capacity
        return 0

    cdef Watch* take_block(self, uint32_t capacity) except NULL:
        if capacity > MOST_POOLED:
            return allocate(capacity)
        cdef Watch* block = self.spare[capacity]
        if block != NULL:
            self.spare[capacity] = (<Watch**>block)[0]
            return block
        if self.chunks.empty() or self.chunk_used + capacity > CHUNK_WATCHES:
            self.chunks.push_back(allocate(CHUNK_WATCHES))
            self.chunk_used = 0
        self.chunk_used += capacity
        return self.chunks.back() + self.chunk_used - capacity


cdef Watch* allocate(size_t count) except NULL:
    cdef Watch* block = <Watch*>malloc(count * sizeof(Watch))
    if block == NULL:
        raise MemoryError
    return block
