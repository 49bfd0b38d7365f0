"""Branch and bound on variables, for any component: the paper's MinSatz.

Each node propagates the hard clauses and bounds the gain of the open soft literals. Where hard clauses
are longer than two, it also looks for edges that hold only there.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport Word, draw
from solvers.minsatz.branching cimport Branching
from solvers.minsatz.component cimport Component
from solvers.minsatz.graph cimport Graph, Order
from solvers.minsatz.search cimport Search

cdef struct Decision:
    int literal
    size_t start  # Its place on the trail.
    bint is_second


@cython.final
cdef class VariableSearch(Search):
    cdef Branching branching
    cdef vector[Decision] decisions
    cdef bint is_consistent
    cdef size_t root
    cdef uint64_t lost_outside

    cdef bint has_local_edges, has_packing
    cdef vector[Word] open_vertices
    cdef Graph graph  # Of the open vertices, unless there is a packing.

    def __init__(self, Component component, *arguments, **options):
        super().__init__(component, *arguments, **options)
        self.branching, self.graph = Branching(component), Graph()
        self.root, self.lost_outside = self.propagator.trail.size(), self.propagator.lost
        self.has_local_edges = component.has_long_clauses and (self.log is None or self.log.has_scopes)
        if self.log is not None:
            self.log.has_local_edges = self.has_local_edges
        if not (self.has_local_edges or component.keeps_order):
            self.has_packing = self.bound.keep_packing(component.graph)
        self.restart()

    cdef int restart(self) except -1:
        self.decisions.clear()
        self.is_consistent = True
        return 0

    cdef int pause(self) except -1:
        self.propagator.backtrack(self.root)
        return 0

    cdef int resume(self) except -1:
        cdef Decision decision
        for decision in self.decisions:
            self.propagator.assume(decision.literal)
        return 0

    cdef int visit(self) except -1:
        cdef int literal = self.expand() if self.is_consistent else 0
        if literal:
            return self.decide(literal)
        self.is_finished = self.is_probing or not self.retreat()
        return 0 if self.is_finished else self.flip()

    cdef inline uint64_t lost(self) noexcept:
        return self.propagator.lost - self.lost_outside

    cdef int expand(self) except? 0:
        """Returns the literal to try first, or 0 if the node is closed."""
        cdef Component component = self.component
        cdef uint64_t lost, weight, ceiling = self.ceiling()
        cdef int literal
        if self.lost() >= ceiling:
            return 0
        weight = component.find_open(self.open_vertices, &lost)
        self.node_work += component.graph.size // 2
        if lost + weight >= ceiling:
            literal = self.renew_graph()
            if literal:
                return literal
            if self.prunes(lost + weight - ceiling):
                return 0
        literal = self.branching.choose()
        if literal == 0:
            component.keep_assignment(lost)
        return literal

    cdef int renew_graph(self) except? 0:
        """Returns a soft literal that propagation shows to fail, or 0."""
        cdef Component component = self.component
        if self.has_packing:
            return 0
        self.node_work += self.graph.induce(
            component.graph, self.open_vertices.data(), component.order(Order.BY_DEGREE)
        )
        return component.add_edges(self.graph, False) if self.has_local_edges else 0

    cdef bint prunes(self, uint64_t enough) except -1:
        """Tell whether the open vertices gain no more than `enough`, and log it if so."""
        cdef uint64_t gain
        if self.has_packing:
            gain = self.bound.limit_gain(self.component.graph, self.open_vertices.data(), enough)
        else:
            gain = self.bound.limit_gain(self.graph, self.graph.everything.data(), enough)
        if gain <= enough and self.log is not None:
            self.log.bound(self.bound)
        return gain <= enough

    cdef int decide(self, int literal) except -1:
        cdef size_t start = self.propagator.trail.size()
        if self.is_probing:
            self.multiplicity *= 2
            literal = literal if draw(&self.random, 2) else -literal
        self.decisions.push_back(Decision(literal, start, False))
        self.is_consistent = self.propagator.assume(literal)
        return self.log.decide(start, self.is_consistent) if self.log is not None else 0

    cdef bint retreat(self) except -1:
        """Undo the decisions up to the last with a branch left, and tell whether there is one."""
        while self.decisions.size():
            self.propagator.backtrack(self.decisions.back().start)
            if not self.decisions.back().is_second:
                return True
            self.decisions.pop_back()
            if self.log is not None:
                self.log.merge(self.ceiling() - self.lost())
        return False

    cdef int flip(self) except -1:
        cdef Decision* decision = &self.decisions.back()
        decision.literal, decision.is_second = -decision.literal, True
        self.is_consistent = self.propagator.assume(decision.literal)
        return self.log.flip(decision.start, self.is_consistent) if self.log is not None else 0
