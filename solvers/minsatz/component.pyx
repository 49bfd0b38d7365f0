"""A part of the formula that shares no open variable with the rest: its conflict graph and its best solution.

The edges are the paper's: two soft literals are joined where gaining both makes unit propagation fail. The
paper does not split the formula. Vertex v is the soft literal `softs[v]`, and a cost counts only what is lost
inside the component.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, int64_t, uint8_t, uint64_t
from libc.stdlib cimport abs
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport NONE, Word, contains
from solvers.minsatz.clauses cimport Clauses, slot_of
from solvers.minsatz.graph cimport Graph, Order
from solvers.minsatz.partition cimport Partition
from solvers.minsatz.propagator cimport Propagator

MAX_VERTICES = 8192
# Trying two soft literals together finds a few more edges than trying each alone, at a quadratic price.
cdef int MAX_VERTICES_FOR_PAIRS = 256
# What it costs to set up any component, in work.
cdef uint64_t OVERHEAD = 500


def split(Propagator propagator):
    """The components that have a clause, or None if there was no time to find them."""
    cdef int variable
    cdef vector[uint8_t] reached, visited
    cdef Component component = Component(propagator)
    reached.resize(propagator.clauses.variables + 1)
    visited.resize(propagator.clauses.ids.size())
    components = []
    for variable in range(1, propagator.clauses.variables + 1):
        if reached[variable] or propagator.signs[variable]:
            continue
        component.gather(variable, reached, visited)
        if component.variables.size() > 1:
            components.append(component)
            component = Component(propagator)
            propagator.work += OVERHEAD
        if propagator.is_overdue(0):
            return None
    return components


@cython.final
cdef class Component:
    def __init__(self, Propagator propagator):
        self.propagator, self.ceiling = propagator, UINT64_MAX

    @property
    def size(self):
        return self.softs.size()

    cdef int gather(self, int variable, vector[uint8_t]& reached, vector[uint8_t]& visited) except -1:
        """Become the open variables that unsatisfied clauses connect to this one."""
        cdef Clauses clauses = self.propagator.clauses
        cdef size_t position, first, stop, head = 0
        self.variables.assign(1, variable)
        reached[variable], self.is_graph, self.has_long_clauses = True, True, False
        while head < self.variables.size():
            first = clauses.occurrence_starts[slot_of(-self.variables[head])]
            stop = clauses.occurrence_starts[slot_of(self.variables[head]) + 1]
            head += 1
            for position in range(first, stop):
                if not visited[clauses.occurrences[position].clause]:
                    visited[clauses.occurrences[position].clause] = True
                    self.take_in(clauses.occurrences[position].clause, reached)
            if self.propagator.is_overdue(2 * (stop - first) + 1):
                return 0
        sort(self.variables.begin(), self.variables.end())
        self.softs.clear()
        self.total = 0
        for variable in self.variables:
            if clauses.softs[variable].weight:
                self.softs.push_back(clauses.softs[variable])
                self.total += self.softs.back().weight
        return 0

    cdef int take_in(self, int clause, vector[uint8_t]& reached) except -1:
        cdef Clauses clauses = self.propagator.clauses
        cdef int literal, count = self.propagator.count_open(clause)
        cdef size_t position
        if count == 0:
            return 0
        self.has_long_clauses |= count > 2 and clause < clauses.first_definition
        for position in range(clauses.starts[clause], clauses.starts[clause + 1]):
            literal = clauses.literals[position]
            if self.propagator.value(literal) == 0:
                self.is_graph &= count == 2 and clauses.loss(literal) != 0
                if not reached[abs(literal)]:
                    reached[abs(literal)] = True
                    self.variables.push_back(abs(literal))
        return 0

    # The conflict graph

    def build_graph(self):
        """Join the soft literals that cannot be gained together, and log a clause for each edge.

        Tells whether there was time for it.
        """
        cdef int vertex, size = self.softs.size()
        cdef bint logged = self.propagator.clauses.proof is not None
        self.graph = Graph()
        self.graph.reset(size)
        self.graph.is_weighted = self.total != <uint64_t>size
        if logged:
            self.edge_ids.resize(size * size)
        for vertex in range(size):
            self.graph.weights[vertex], self.graph.labels[vertex] = self.softs[vertex].weight, vertex
        self.add_edges(self.graph, logged)
        if self.propagator.is_overdue(OVERHEAD):
            return False
        if self.has_long_clauses and size <= MAX_VERTICES_FOR_PAIRS:
            self.add_edges_of_pairs()
        as_given, by_degree = self.partition_weight(Order.AS_GIVEN), self.partition_weight(Order.BY_DEGREE)
        self.keeps_order, self.gain_limit = as_given < 0.9 * by_degree, min(as_given, by_degree)
        return True

    cdef uint64_t partition_weight(self, Order order) except? 0:
        cdef Graph graph = self.graph
        cdef Partition partition = Partition(graph.size)
        if order != Order.AS_GIVEN:
            graph = Graph()
            graph.induce(self.graph, self.graph.everything.data(), order)
        partition.start(graph, graph.everything.data())
        partition.cover_in_order(UINT64_MAX)
        return partition.weight

    cdef int add_edges(self, Graph graph, bint logged) except? -1:
        """Join each vertex to those that it loses by propagation. Returns a literal that fails, or 0."""
        cdef Propagator propagator = self.propagator
        cdef int vertex, other, literal, failed = 0
        cdef size_t index, start = propagator.trail.size()
        for vertex in range(graph.size):
            propagator.numbers[abs(self.literal(graph, vertex))] = vertex
        for vertex in range(graph.size):
            literal = self.literal(graph, vertex)
            if not propagator.assume(literal):
                failed = literal
            for index in range(start + 1, propagator.trail.size()):
                other = propagator.numbers[abs(propagator.trail[index])]
                if other == NONE or not propagator.clauses.loss(propagator.trail[index]):
                    continue
                if logged and not contains(graph.row(vertex), other):
                    self.name_edge(vertex, other, propagator.reasons[abs(propagator.trail[index])], start)
                graph.join(vertex, other)
            propagator.backtrack(start)
            if propagator.is_overdue(1):
                break
        for vertex in range(graph.size):
            propagator.numbers[abs(self.literal(graph, vertex))] = NONE
        return failed

    cdef int add_edges_of_pairs(self) except -1:
        cdef Propagator propagator = self.propagator
        cdef int vertex, other
        cdef size_t middle, start = propagator.trail.size()
        for vertex in range(self.graph.size):
            if propagator.spend(1):
                break
            if propagator.assume(self.softs[vertex].literal):
                middle = propagator.trail.size()
                for other in range(vertex):
                    if contains(self.graph.row(vertex), other) or propagator.value(self.softs[other].literal):
                        continue
                    if not propagator.assume(self.softs[other].literal):
                        self.graph.join(vertex, other)
                        if propagator.clauses.proof is not None:
                            self.name_edge(vertex, other, propagator.conflict, start)
                    propagator.backtrack(middle)
            propagator.backtrack(start)
        return 0

    cdef int name_edge(self, int one, int other, int clause, size_t start) except -1:
        """Find the edge a binary clause: this one, which propagation from `start` ended in, or a lemma."""
        cdef Clauses clauses = self.propagator.clauses
        cdef int first = self.softs[one].literal, second = self.softs[other].literal
        cdef const int* literals = clauses.literals.data() + clauses.starts[clause]
        cdef int64_t edge = clauses.ids[clause]
        if clauses.length(clause) != 2 or not (
            (literals[0] == -first and literals[1] == -second)
            or (literals[0] == -second and literals[1] == -first)
        ):
            edge = self.propagator.write_refutation(clauses.proof, clause, start, first, second)
        self.set_edge_id(one, other, edge)
        return 0

    cdef uint64_t find_open(self, vector[Word]& vertices, uint64_t* lost) except? 0:
        """Collect the open vertices and return their weight. `lost` gets that of the lost ones."""
        cdef int vertex, value
        cdef uint64_t weight = 0
        vertices.assign(self.graph.words, 0)
        lost[0] = 0
        for vertex in range(self.graph.size):
            value = self.propagator.value(self.softs[vertex].literal)
            vertices[vertex >> 6] |= <Word>(value == 0) << (vertex & 63)
            weight += self.softs[vertex].weight * (value == 0)
            lost[0] += self.softs[vertex].weight * (value < 0)
        return weight

    # The best solution

    cdef int keep_assignment(self, uint64_t cost) except -1:
        """Keep the propagator's assignment, which is complete here, as the best solution."""
        cdef int variable
        self.best.clear()
        for variable in self.variables:
            self.best.push_back(variable * self.propagator.value(variable))
        self.ceiling = cost
        if self.on_solution is not None:
            self.on_solution()
        return 0

    cdef int complete(self, const vector[int]& wishes) except -1:
        """Extend the literals to a solution, skipping those that fail, and keep it if it is the best."""
        cdef Propagator propagator = self.propagator
        cdef size_t index, start = propagator.trail.size()
        cdef uint64_t before = propagator.lost
        cdef bint consistent = True
        for index in range(wishes.size()):
            consistent = consistent and self.prefer(wishes[index])
        for index in range(self.softs.size()):
            consistent = consistent and self.prefer(self.softs[index].literal)
        for index in range(self.variables.size()):
            consistent = consistent and self.prefer(-self.variables[index])
        if consistent and propagator.lost - before < self.ceiling:
            self.keep_assignment(propagator.lost - before)
        propagator.backtrack(start)
        return 0

    cdef bint prefer(self, int literal) noexcept:
        """Assign the literal, or else its negation. Returns False if both fail."""
        cdef size_t start = self.propagator.trail.size()
        if self.propagator.value(literal) or self.propagator.assume(literal):
            return True
        self.propagator.backtrack(start)
        return self.propagator.assume(-literal)

    def adopt(self, str model):
        """Start from the component's share of a model."""
        cdef int variable
        cdef vector[int] wishes
        for variable in self.variables:
            if variable <= len(model):
                wishes.push_back(variable if model[variable - 1] == "1" else -variable)
        self.complete(wishes)

    def write_solution(self, bytearray bits):
        """Set the component's variables in a model, and tell whether it has a solution."""
        cdef int literal
        for literal in self.best:
            if abs(literal) <= len(bits):
                bits[abs(literal) - 1] = c"1" if literal > 0 else c"0"
        return not self.best.empty()
