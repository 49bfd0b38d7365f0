cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport Word
from solvers.minsatz.graph cimport Graph
from solvers.minsatz.partition cimport Partition

# The two other vertices of a triangle.
cdef struct Corners:
    int one, other


@cython.final
cdef class Packing:
    cdef Graph graph
    cdef uint64_t work, random
    cdef vector[Corners] triangles
    cdef vector[int] triangle_starts  # By vertex.

    cdef vector[uint8_t] states
    cdef vector[Word] present, loose
    cdef vector[Corners] packed_with
    cdef vector[int] freed

    cdef vector[int] mates
    cdef vector[int] listed, queue, neighbours, reached_from
    cdef vector[Word] unreached

    cdef bint list_triangles(self) except -1
    cdef int cover(self, Partition partition) except -1
    cdef int follow(self, const Word* candidates) except -1
    cdef int unpack(self, int vertex) except -1
    cdef int pack_triangles(self) except -1
    cdef bint pack(self, int vertex, bint may_evict) except -1
    cdef void match(self) noexcept
    cdef bint augment(self, int single) noexcept
    cdef void write(self, Partition partition) noexcept
