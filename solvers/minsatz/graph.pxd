cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport Word, insert

cdef enum Order:
    AS_GIVEN
    BY_DEGREE
    BY_PEELING


@cython.final
cdef class Graph:
    cdef int size, words
    cdef bint is_weighted
    cdef vector[Word] rows, everything
    cdef vector[uint64_t] weights
    cdef vector[int] labels  # The vertices' numbers in their component.

    # Scratch space of `induce`. An origin is a vertex of the parent, and its place is its vertex here.
    cdef vector[int] origins, places, degrees, degree_starts, neighbours
    cdef vector[Word] unplaced

    cdef int reset(self, int size) except -1
    cdef uint64_t induce(self, Graph parent, const Word* vertices, Order order) except? 0
    cdef int sort_by_degree(self) except -1
    cdef int peel(self, Graph parent, const Word* vertices) except -1

    cdef inline Word* row(self, int vertex) noexcept:
        return self.rows.data() + vertex * self.words

    cdef inline void join(self, int one, int other) noexcept:
        insert(self.row(one), other)
        insert(self.row(other), one)
