# Writes the proof of a search: a scope for each branch, and `amo` and `core` steps for each bound.


cdef class Log:
    """`commit` is called whenever an outermost scope is about to open."""

    cdef Component component
    cdef Propagator propagator
    cdef ProofWriter proof
    cdef object commit
    cdef vector[int64_t] scopes, hints
    cdef vector[int64_t] soft_ids  # by label
    cdef vector[int64_t] clique_ids  # of the bound being written; 0 for a clique with no vertex left
    cdef vector[int] listed, killers, gained
    cdef int gained_count
    cdef bint has_probes
    cdef vector[int64_t] ids
    cdef vector[int] local_edges  # pairs of labels whose lemma goes with the current scope
    cdef bint has_local_edges

    def __init__(self, Component component, commit):
        cdef Soft soft
        self.component, self.propagator, self.commit = component, component.propagator, commit
        self.proof = self.propagator.proof
        spell_ids(self.proof.next_id + 16 * component.softs.size())
        self.listed.resize(component.softs.size())
        self.killers.resize(component.softs.size())
        self.ids.resize(component.softs.size())
        self.gained.resize(2 * component.softs.size() + 4)
        for soft in component.softs:
            self.soft_ids.push_back(soft.id)

    @property
    def in_scope(self):
        return not self.scopes.empty()

    cdef inline int begin_scope(self) except -1:
        if self.scopes.empty():
            self.commit()
        self.scopes.push_back(self.proof.next_id)
        return self.proof.begin("assume")

    cdef inline int64_t end_scope(self) except -1:
        self.proof.next_id = self.scopes.back()
        self.scopes.pop_back()
        self.proof.begin_adding("end", 1)
        self.proof.end_line()
        return self.proof.next_id - 1

    cdef inline int write_single(self, const char* rule, int64_t clause) except -1:
        self.proof.begin(rule)
        self.proof.number(clause)
        return self.proof.end_list()

    cdef inline int write_false(self, Graph graph, const int* vertices, int count) except -1:
        cdef int index
        self.proof.begin("false")
        for index in range(count):
            self.ids[index] = self.soft_ids[graph.labels[vertices[index]]]
        return self.end_with_ids(count)

    cdef inline int end_with_ids(self, int count) except -1:
        write_ids(self.proof, self.ids.data(), count)
        return self.proof.end_list()

    # The search on vertices

    cdef int64_t require_branch(self, Bound bound) except -1:
        """Derive the clause that one of the bound's branches is gained."""
        cdef int index
        self.begin_scope()
        for index in range(bound.branch_count):
            self.proof.literal(-self.component.literal(bound.graph, bound.branches[index]))
        self.proof.end_list()
        self.write_false(bound.graph, bound.branches.data(), bound.branch_count)
        self.bound(bound)
        return self.end_scope()

    cdef int gain(self, Graph graph, int vertex, const Word* candidates) except -1:
        cdef int index, count = list_common(graph.row(vertex), candidates, graph.words, self.listed.data())
        cdef const uint32_t* edges = &self.component.edge_ids[graph.labels[vertex] * self.soft_ids.size()]
        self.begin_scope()
        self.proof.literal(self.component.literal(graph, vertex))
        self.proof.end_list()
        if count:
            self.proof.begin("unit")
            for index in range(count):
                self.ids[index] = edges[graph.labels[self.listed[index]]]
            self.end_with_ids(count)
            self.write_false(graph, self.listed.data(), count)
        return 0

    cdef int lose(self, Graph graph, int vertex) except -1:
        """Close the scope in which the vertex was gained."""
        self.write_single("unit", self.end_scope())
        return self.write_false(graph, &vertex, 1)

    # The search on variables. `start` is the decision's place on the trail.

    cdef int decide(self, size_t start, bint consistent) except -1:
        self.begin_scope()
        self.proof.literal(self.propagator.trail[start])
        self.proof.end_list()
        return self.propagator.write_facts(0, start, consistent)

    cdef int flip(self, size_t start, bint consistent) except -1:
        return self.propagator.write_facts(self.end_scope(), start, consistent)

    cdef int merge(self, uint64_t lacking) except -1:
        """Both branches of a node are closed, whose own losses were so much short of the ceiling."""
        return 0

    # Bounds

    cdef int bound(self, Bound bound) except -1:
        cdef int clique, place, count
        cdef size_t index
        cdef Core core
        cdef const int* labels = bound.graph.labels.data()
        cdef int* listed = self.listed.data()
        if self.clique_ids.size() < <size_t>bound.clique_count:
            self.clique_ids.resize(bound.cliques.size())
        for clique in range(bound.clique_count):
            count = 0
            for place in range(bound.cliques[clique].first, bound.cliques[clique].stop):
                listed[count] = labels[bound.members[place].vertex]
                count += contains(bound.standing.data(), bound.members[place].vertex)
            if count > 1:
                self.clique_ids[clique] = self.write_clique(count, bound.cliques[clique].weight)
            elif count:
                self.clique_ids[clique] = self.soft_ids[listed[0]]
            else:
                self.clique_ids[clique] = 0
        for core in bound.cores:
            if self.collect_hints(bound, core):
                self.write_core(core.weight)
        for index in range(0, self.local_edges.size(), 2):
            self.component.set_edge_id(self.local_edges[index], self.local_edges[index + 1], 0)
        self.local_edges.clear()
        return 0

    cdef int64_t write_clique(self, int count, uint64_t weight) except -1:
        """Returns the id of the disjunction of the `listed` labels."""
        cdef int index, earlier
        cdef int64_t disjunction
        if self.has_local_edges:
            for index in range(count):
                for earlier in range(index):
                    self.edge(self.listed[index], self.listed[earlier])
        disjunction = self.proof.begin_adding("amo", 1)
        self.proof.number(weight)
        for index in range(count):
            self.ids[index] = self.soft_ids[self.listed[index]]
        self.end_with_ids(count)
        return disjunction

    cdef int write_core(self, uint64_t weight) except -1:
        self.proof.begin("core")
        self.proof.number(weight)
        if self.has_probes:
            return write_hints(self.proof, self.hints)
        write_ids(self.proof, self.hints.data(), self.hints.size())
        return self.proof.end_list()

    cdef bint collect_hints(self, Bound bound, Core core) except -1:
        """Returns False for a core with an emptied clique, whose weight the bound has saved anyway."""
        cdef int index, outer = 0
        cdef Step step
        self.hints.clear()
        self.gained_count, self.has_probes = 0, False
        for index in range(core.first, core.stop):
            step = bound.steps[index]
            if step.clique == NONE:
                outer, self.has_probes = self.gained_count, True
                self.hints.push_back(OPEN_PROBE)
                self.hints.push_back(self.component.literal(bound.graph, step.vertex))
            elif self.clique_ids[step.clique] == 0:
                return False
            else:
                if self.gained_count:
                    self.cite_edges(bound, bound.cliques[step.clique])
                self.hints.push_back(self.clique_ids[step.clique])
            if step.vertex != NONE:
                self.gained[self.gained_count] = step.vertex
                self.gained_count += 1
            elif index + 1 < core.stop:
                self.hints.push_back(CLOSE_PROBE)
                self.gained_count = outer
        return True

    cdef inline int cite_edges(self, Bound bound, Clique clique) except -1:
        """Add a hint for each standing member of the clique that a gained vertex rules out."""
        cdef int place, index, victim, killer, count = 0
        cdef int words = bound.words, gained_count = self.gained_count
        cdef const int* labels = bound.graph.labels.data()
        cdef const Word* standing = bound.standing.data()
        cdef const Word* row
        cdef int* victims = self.listed.data()
        cdef int* killers = self.killers.data()
        cdef const int* gained = self.gained.data()
        cdef const Word* rows = bound.graph.rows.data()
        for place in range(clique.first, clique.stop):
            victim, killer = bound.members[place].vertex, NONE
            row = rows + victim * words
            for index in range(gained_count):
                # Without a branch: a vertex that is no neighbour counts as NONE.
                killer = max(killer, gained[index] | (<int>contains(row, gained[index]) - 1))
            victims[count], killers[count] = victim, killer
            count += <int>(killer != NONE) & <int>contains(standing, victim)
        for index in range(count):
            self.hints.push_back(self.edge(labels[killers[index]], labels[victims[index]]))
        return 0

    cdef inline int64_t edge(self, int one, int other) except -1:
        cdef int64_t edge = self.component.edge_ids[one * self.soft_ids.size() + other]
        return edge if edge else self.prove_local_edge(one, other)

    cdef int64_t prove_local_edge(self, int one, int other) except -1:
        """Write the lemma for an edge that holds only under the current facts."""
        cdef Propagator propagator = self.propagator
        cdef int first = self.component.softs[one].literal, second = self.component.softs[other].literal
        cdef size_t start = propagator.trail.size()
        cdef int64_t edge
        propagator.assign(first, NONE)
        propagator.assign(second, NONE)
        if propagator.propagate(start):
            raise AssertionError("propagation does not confirm an edge of the conflict graph")
        edge = propagator.write_refutation(propagator.conflict, start, first, second)
        propagator.backtrack(start)
        self.component.set_edge_id(one, other, edge)
        self.local_edges.push_back(one)
        self.local_edges.push_back(other)
        return edge
