"""A set of small numbers that can be sampled."""

cimport cython


@cython.final
cdef class IndexSet:
    def __init__(self, size_t limit):
        self.places.assign(limit, -1)
        self.items.resize(limit)

    cdef void clear(self) noexcept:
        while self.size:
            self.size -= 1
            self.places[self.items[self.size]] = -1
