"""The decision order: variables of recent conflicts first (VSIDS), then the others as they come.

Most calls of a core-guided search touch few variables, so only those that were ever in a conflict
pay for a place in the heap.
"""

cimport cython
from libc.stdint cimport int8_t, int32_t, uint32_t

cdef double RESCALE_AT = 1e100
cdef double LEAST_SCORE = 1e-200


@cython.final
cdef class Activity:
    def __init__(self):
        self.increment = 1

    cdef int grow(self, size_t count) except -1:
        self.scores.resize(count)
        self.heap.resize(count)
        self.places.resize(count, -1)
        return 0

    cdef void bump(self, uint32_t variable) noexcept:
        self.scores[variable] += self.increment
        if self.places[variable] >= 0:
            self.sift_up(self.places[variable])

    cdef void decay(self, double factor) noexcept:
        cdef size_t variable
        self.increment /= factor
        if self.increment > RESCALE_AT:
            self.increment /= RESCALE_AT
            for variable in range(self.scores.size()):
                if self.scores[variable] > 0:
                    self.scores[variable] = max(self.scores[variable] / RESCALE_AT, LEAST_SCORE)

    cdef int32_t next_active(self, int8_t* values) noexcept:
        """The open variable of the highest score, or -1 if none has been in a conflict."""
        while self.heap_size:
            if values[2 * self.heap[0]] == 0:
                return self.heap[0]
            self.pop()
        return -1

    cdef int32_t next_other(self, int8_t* values) noexcept:
        while self.next_idle < self.scores.size():
            if values[2 * self.next_idle] == 0:
                return self.next_idle
            self.next_idle += 1
        return -1

    cdef void insert(self, uint32_t variable) noexcept:
        self.heap[self.heap_size] = variable
        self.heap_size += 1
        self.sift_up(self.heap_size - 1)

    cdef void sift_up(self, size_t place) noexcept:
        cdef uint32_t parent, variable = self.heap[place]
        cdef double score = self.scores[variable]
        while place:
            parent = self.heap[(place - 1) // 2]
            if self.scores[parent] >= score:
                break
            self.heap[place], self.places[parent] = parent, place
            place = (place - 1) // 2
        self.heap[place], self.places[variable] = variable, place

    cdef void pop(self) noexcept:
        cdef uint32_t* heap = self.heap.data()
        cdef double* scores = self.scores.data()
        cdef size_t place = 0, child = 1, size = self.heap_size - 1
        cdef uint32_t variable = heap[size]
        cdef double score = scores[variable]
        self.places[heap[0]] = -1
        self.heap_size = size
        if size == 0:
            return
        while child < size:
            child += <size_t>(scores[heap[child + 1]] > scores[heap[child]])
            if scores[heap[child]] <= score:
                break
            heap[place] = heap[child]
            self.places[heap[place]] = place
            place, child = child, 2 * child + 1
        heap[place], self.places[variable] = variable, place
