# A part of the formula that shares no open variable with the rest: its conflict graph and its best solution.

MAX_VERTICES = 8192
# Trying two soft literals together finds a few more edges than trying each alone, at a quadratic price.
cdef int MAX_VERTICES_FOR_PAIRS = 256


@cython.final
cdef class Component:
    """Vertex v is the soft literal `softs[v]`. Costs count what is lost inside the component only."""

    cdef Propagator propagator
    cdef vector[int] variables
    cdef vector[Soft] softs
    cdef Graph graph
    cdef vector[uint32_t] edge_ids
    cdef uint64_t total
    cdef readonly bint is_graph
    """Whether every independent set is a solution."""
    cdef bint has_long_clauses
    # Encodings of constraint problems list the values of a variable together, which is a fine partition.
    cdef readonly bint keeps_order
    cdef uint64_t gain_limit

    cdef vector[int] best
    cdef public uint64_t ceiling
    """The cost that the search must beat."""
    cdef public object on_solution
    cdef public uint64_t nodes

    def __init__(self, Propagator propagator, variables):
        cdef int variable
        self.propagator, self.variables, self.ceiling = propagator, variables, UINT64_MAX
        for variable in self.variables:
            if propagator.softs[variable].weight:
                self.softs.push_back(propagator.softs[variable])
                self.total += self.softs.back().weight
        self.classify()

    @property
    def size(self):
        return self.softs.size()

    @property
    def solution(self):
        """The literals of the best solution found, which is empty if there is none."""
        return self.best

    cdef int classify(self) except -1:
        cdef Propagator propagator = self.propagator
        cdef int variable, clause, count, literal
        cdef size_t position, slot
        self.is_graph = self.softs.size() == self.variables.size()
        for variable in self.variables:
            slot = propagator.slot(-variable)
            for position in range(propagator.occurrence_starts[slot], propagator.occurrence_starts[slot + 2]):
                clause = propagator.occurrences[position].clause
                count = propagator.count_open(clause)
                if count == 0:
                    continue
                literal = variable if position >= propagator.occurrence_starts[slot + 1] else -variable
                self.is_graph &= count == 2 and propagator.loses(literal)
                self.has_long_clauses |= count > 2 and clause < propagator.first_definition
        return 0

    def build_graph(self):
        """Join the soft literals that propagation cannot gain together, and log a clause for each edge."""
        cdef int vertex, size = self.softs.size()
        self.graph = Graph()
        self.graph.reset(size)
        self.graph.is_weighted = self.total != <uint64_t>size
        if self.propagator.proof is not None:
            self.edge_ids.resize(size * size)
        for vertex in range(size):
            self.graph.weights[vertex], self.graph.labels[vertex] = self.softs[vertex].weight, vertex
        self.add_edges(self.graph, self.propagator.proof is not None)
        if self.has_long_clauses and size <= MAX_VERTICES_FOR_PAIRS:
            self.add_edges_of_pairs()
        as_given, by_degree = self.partition_weight(AS_GIVEN), self.partition_weight(BY_DEGREE)
        self.keeps_order, self.gain_limit = as_given < 0.9 * by_degree, min(as_given, by_degree)

    cdef uint64_t partition_weight(self, Order order) except? 0:
        cdef Graph graph = Graph()
        graph.induce(self.graph, self.graph.everything.data(), order)
        cdef Bound bound = Bound(graph.size, False)
        bound.start(graph, graph.everything.data())
        return bound.cover_in_order(UINT64_MAX)

    cdef inline Order order(self, Order usual) noexcept:
        return AS_GIVEN if self.keeps_order else usual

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
                if other == NONE or not propagator.loses(propagator.trail[index]):
                    continue
                if logged and not contains(graph.row(vertex), other):
                    self.name_edge(vertex, other, propagator.reasons[abs(propagator.trail[index])], start)
                graph.join(vertex, other)
            propagator.backtrack(start)
            if propagator.spend(1) and not self.is_graph:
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
                        if propagator.proof is not None:
                            self.name_edge(vertex, other, propagator.conflict, start)
                    propagator.backtrack(middle)
            propagator.backtrack(start)
        return 0

    cdef int name_edge(self, int one, int other, int clause, size_t start) except -1:
        """Find the edge a binary clause: this one, which propagation from `start` ended in, or a lemma."""
        cdef Propagator propagator = self.propagator
        cdef int first = self.softs[one].literal, second = self.softs[other].literal
        cdef const int* literals = propagator.literals.data() + propagator.starts[clause]
        cdef int64_t edge = propagator.ids[clause]
        if propagator.length(clause) != 2 or not (
            (literals[0] == -first and literals[1] == -second)
            or (literals[0] == -second and literals[1] == -first)
        ):
            edge = propagator.write_refutation(clause, start, first, second)
        self.set_edge_id(one, other, edge)
        return 0

    cdef inline void set_edge_id(self, int one, int other, int64_t edge) noexcept:
        self.edge_ids[one * self.softs.size() + other] = self.edge_ids[other * self.softs.size() + one] = edge

    cdef inline int literal(self, Graph graph, int vertex) noexcept:
        return self.softs[graph.labels[vertex]].literal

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

    def bound_at_root(self, Log log, bint reasoning):
        """Log and return the least cost that the bound alone can show, with what is lost already."""
        cdef vector[Word] vertices
        cdef uint64_t lost, weight = self.find_open(vertices, &lost), gain
        cdef Bound bound = Bound(self.graph.size, reasoning)
        cdef Graph graph = Graph()
        graph.induce(self.graph, vertices.data(), self.order(BY_DEGREE))
        gain = bound.limit_gain(graph, graph.everything.data(), 0)
        if log is not None:
            log.bound(bound)
        return lost + weight - gain
