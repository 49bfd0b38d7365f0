cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport Word
from solvers.minsatz.clauses cimport Soft
from solvers.minsatz.graph cimport Graph, Order
from solvers.minsatz.propagator cimport Propagator


@cython.final
cdef class Component:
    cdef Propagator propagator
    cdef vector[int] variables
    cdef vector[Soft] softs
    cdef readonly uint64_t total
    cdef readonly bint is_graph  # Whether every independent set is a solution.
    cdef bint has_long_clauses

    cdef Graph graph
    cdef vector[uint32_t] edge_ids
    # Encodings of constraint problems list the values of a variable together, which is a fine partition.
    cdef readonly bint keeps_order
    cdef uint64_t gain_limit

    cdef vector[int] best
    cdef public uint64_t ceiling  # The cost that a search must beat.
    cdef public object on_solution
    cdef public uint64_t nodes

    cdef int gather(self, int variable, vector[uint8_t]& reached, vector[uint8_t]& visited) except -1
    cdef int take_in(self, int clause, vector[uint8_t]& reached) except -1
    cdef uint64_t partition_weight(self, Order order) except? 0
    cdef int add_edges(self, Graph graph, bint logged) except? -1
    cdef int add_edges_of_pairs(self) except -1
    cdef int name_edge(self, int one, int other, int clause, size_t start) except -1
    cdef uint64_t find_open(self, vector[Word]& vertices, uint64_t* lost) except? 0
    cdef int keep_assignment(self, uint64_t cost) except -1
    cdef int complete(self, const vector[int]& wishes) except -1
    cdef bint prefer(self, int literal) noexcept

    cdef inline Order order(self, Order usual) noexcept:
        return Order.AS_GIVEN if self.keeps_order else usual

    cdef inline int literal(self, Graph graph, int vertex) noexcept:
        return self.softs[graph.labels[vertex]].literal

    cdef inline double mean_weight(self) noexcept:
        return (self.total + 1.0) / (self.softs.size() + 1)

    cdef inline void set_edge_id(self, int one, int other, int64_t edge) noexcept:
        self.edge_ids[one * self.softs.size() + other] = self.edge_ids[other * self.softs.size() + one] = edge
