from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.minsatz.bits cimport Word
from solvers.minsatz.bound cimport Bound
from solvers.minsatz.component cimport Component
from solvers.minsatz.graph cimport Graph
from solvers.minsatz.partition cimport Clique, Partition
from solvers.minsatz.propagator cimport Propagator
from solvers.minsatz.reasoning cimport Core


cdef class Log:
    cdef Component component
    cdef Propagator propagator
    cdef ProofWriter proof
    cdef object between_scopes
    cdef bint has_scopes, has_local_edges
    cdef vector[int64_t] scopes  # The first id of each.
    cdef vector[int64_t] units, lost, root_units, root_lost
    cdef vector[int64_t] soft_ids  # By label.

    # Of the bound being written.
    cdef vector[int64_t] clique_ids  # 0 for a clique with no vertex left.
    cdef vector[int64_t] hints
    cdef vector[int] clique_order, listed, killers, gained
    cdef int gained_count
    cdef vector[int] local_edges  # Pairs of labels whose lemma goes with the current scope.

    cdef int begin_scope(self) except -1
    cdef int enter_scope(self) except -1
    cdef int64_t end_scope(self) except -1
    cdef int write_facts(self) except -1
    cdef int write_root_facts(self) except -1
    cdef int leave_root(self) except -1

    cdef int64_t require_branch(self, Bound bound) except -1
    cdef int gain(self, Graph graph, int vertex, const Word* candidates) except -1
    cdef int lose(self, Graph graph, int vertex) except -1
    cdef int exhaust(self, int64_t requirement) except -1

    cdef int decide(self, size_t start, bint consistent) except -1
    cdef int flip(self, size_t start, bint consistent) except -1
    cdef int merge(self, uint64_t lacking) except -1

    cdef int bound(self, Bound bound) except -1
    cdef int write_partition(self, Partition partition) except -1
    cdef int64_t write_clique(self, int count, uint64_t weight) except -1
    cdef int write_core(self, uint64_t weight) except -1
    cdef bint collect_hints(self, Bound bound, Core core) except -1
    cdef int cite_edges(self, Partition partition, Clique clique) except -1
    cdef int64_t edge(self, int one, int other) except -1
    cdef int64_t prove_local_edge(self, int one, int other) except -1
