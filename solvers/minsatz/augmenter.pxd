cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport Word
from solvers.minsatz.graph cimport Graph
from solvers.minsatz.partition cimport Partition

# The first move of a chain that has been found for a vertex.
cdef struct Move:
    int clique
    int evicted  # The member whose place it takes, or NONE at the chain's end.
    Word touched  # The cliques of the whole chain, modulo 64.


@cython.final
cdef class Augmenter:
    cdef Partition partition
    cdef Graph graph
    cdef uint64_t work
    cdef int clique_count, uncovered_count
    cdef vector[vector[int]] cliques
    cdef vector[int] homes  # By vertex: its clique.
    # By clique: the vertices that are joined to all its members, and to all but one.
    cdef vector[Word] fitting, nearly_fitting

    cdef vector[Move] moves
    cdef vector[int] queue
    cdef vector[Word] unreached

    cdef int improve(self, Partition partition, uint64_t most_work) except -1
    cdef int load(self, Partition partition) except -1
    cdef void survey(self, int clique) noexcept
    cdef int follow_chains(self) except -1
    cdef int shift(self, int vertex) except -1
    cdef int regroup(self) except -1
