"""Branch and bound for a component that is just a graph: cliques, independent sets and auctions.

The paper branches on variables there too. Here, as in Li, Jiang and Manyà's MoMC, a node branches only on the
vertices that the bound cannot fit under the best solution. Where they are many the subtree is large, so the
candidates are first copied into a smaller graph in a fresh order.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport Word, count_common, draw, remove
from solvers.minsatz.component cimport Component
from solvers.minsatz.graph cimport Graph, Order
from solvers.minsatz.search cimport Search

cdef enum:
    LEFT_OVER_WORTH_REORDERING = 20
    MAX_REORDERED = 1024


@cython.final
cdef class Node:
    cdef Graph graph  # An ancestor's, or `reordered`.
    cdef Graph reordered
    cdef vector[Word] candidates
    cdef uint64_t gained
    cdef vector[int] branches  # Those still to be lost. The last is being searched.
    cdef int64_t requirement  # The clause that one of the branches is gained, or 0.

    def __init__(self, int words):
        self.reordered = Graph()
        self.candidates.resize(words)


@cython.final
cdef class VertexSearch(Search):
    """The component must have a solution already, so that its ceiling is at most its weight."""

    cdef list nodes  # By depth.
    cdef vector[int] path

    def __init__(self, Component component, *arguments, **options):
        super().__init__(component, *arguments, **options)
        cdef Graph given = component.graph
        cdef Node root = Node(given.words)
        root.graph, self.nodes = root.reordered, [root]
        self.node_work = root.graph.induce(given, given.everything.data(), component.order(Order.BY_PEELING))
        self.restart()

    cdef int restart(self) except -1:
        cdef Node root = self.nodes[0]
        root.candidates = root.graph.everything
        self.path.clear()
        return 0

    cdef int visit(self) except -1:
        cdef Node node = <Node>self.nodes[self.path.size()]
        self.expand(node)
        while node.branches.empty():
            if node.requirement:
                self.log.exhaust(node.requirement)
            if self.path.empty() or self.is_probing:
                self.is_finished = True
                return 0
            self.path.pop_back()
            node = <Node>self.nodes[self.path.size()]
            if self.log is not None:
                self.log.lose(node.graph, node.branches.back())
            node.branches.pop_back()
        if self.is_probing:
            self.skip_to_random_branch(node)
        return self.descend(node)

    cdef int expand(self, Node node) except -1:
        """Give the node its branches, and log the bound on the rest."""
        cdef uint64_t total = self.component.total
        cdef int index, count
        if node.gained > total - self.ceiling():
            self.component.complete(self.path)
        cdef uint64_t room = total - self.ceiling() - node.gained
        count = self.bound.cover(node.graph, node.candidates.data(), room)
        if count >= LEFT_OVER_WORTH_REORDERING and self.may_reorder(node):
            self.node_work += node.reordered.induce(node.graph, node.candidates.data(), Order.BY_PEELING)
            node.graph = node.reordered
            for index in range(node.graph.words):
                node.candidates[index] = node.graph.everything[index]
            self.bound.cover(node.graph, node.candidates.data(), room)
        count = self.bound.find_branches(room, self.propagator.clauses.proof is not None)
        node.branches.assign(self.bound.branches.data(), self.bound.branches.data() + count)
        node.requirement = 0
        if self.log is not None and count:
            node.requirement = self.log.require_branch(self.bound)
        elif self.log is not None:
            self.log.bound(self.bound)
        return 0

    cdef bint may_reorder(self, Node node) noexcept:
        cdef int size = count_common(node.candidates.data(), node.candidates.data(), node.graph.words)
        return self.path.size() and not self.component.keeps_order and size <= MAX_REORDERED

    cdef void skip_to_random_branch(self, Node node) noexcept:
        self.multiplicity *= node.branches.size()
        for _ in range(draw(&self.random, node.branches.size())):
            remove(node.candidates.data(), node.branches.back())
            node.branches.pop_back()

    cdef int descend(self, Node node) except -1:
        """Gain the node's last branch."""
        cdef int index, vertex = node.branches.back()
        cdef const Word* row = node.graph.row(vertex)
        self.path.push_back(self.component.literal(node.graph, vertex))
        if len(self.nodes) == <int>self.path.size():
            self.nodes.append(Node(self.component.graph.words))
        cdef Node child = <Node>self.nodes[self.path.size()]
        remove(node.candidates.data(), vertex)
        child.graph, child.gained = node.graph, node.gained + node.graph.weights[vertex]
        for index in range(node.graph.words):
            child.candidates[index] = node.candidates[index] & ~row[index]
        if self.log is not None:
            self.log.gain(node.graph, vertex, node.candidates.data())
        return 0
