cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport Word, remove
from solvers.minsatz.graph cimport Graph

cdef struct Clique:
    int first, stop  # Its places among the members.
    uint64_t weight

cdef struct Member:
    int vertex, clique


@cython.final
cdef class Partition:
    cdef Graph graph
    cdef uint64_t work
    cdef vector[Clique] cliques
    cdef vector[Member] members
    cdef int clique_count, member_count
    cdef uint64_t weight  # Of all the cliques.
    cdef vector[Word] standing  # The vertices that the bound speaks of.
    cdef vector[Word] uncovered  # Those with a residue: weight that is in no clique.
    cdef vector[uint64_t] residues

    cdef vector[Word] joinable
    cdef vector[int] options

    cdef int start(self, Graph graph, const Word* candidates) except -1
    cdef int clear(self) except -1
    cdef int cover_in_order(self, uint64_t room) except -1
    cdef int cover_with_triangles(self) except -1
    cdef int grow_looking_ahead(self, int vertex) noexcept
    cdef void drop_cliques(self, uint64_t slack) noexcept

    cdef inline void add_unweighted(self, const int* vertices, int count) noexcept:
        cdef int index, first = self.member_count, clique = self.clique_count
        cdef Member* members = self.members.data() + first
        for index in range(count):
            members[index].vertex, members[index].clique = vertices[index], clique
            remove(self.uncovered.data(), vertices[index])
        self.close_clique(first + count, 1)

    cdef inline void close_clique(self, int stop, uint64_t weight) noexcept:
        cdef Clique* clique = &self.cliques[self.clique_count]
        clique.first, clique.stop, clique.weight = self.member_count, stop, weight
        self.clique_count += 1
        self.member_count = stop
        self.weight += weight
