"""Writes the proof of a search: a scope for each branch, and `amo` and `core` steps for each bound.

Outside its scopes it adds only hard clauses until the search is over. What the root has learnt is repeated
in each outermost scope, so that another proof can still start from the root as it was.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.minsatz.bits cimport NONE, Word, contains, list_common
from solvers.minsatz.bound cimport Bound
from solvers.minsatz.clauses cimport Soft
from solvers.minsatz.component cimport Component
from solvers.minsatz.graph cimport Graph
from solvers.minsatz.partition cimport Clique, Member, Partition
from solvers.minsatz.propagator cimport Propagator
from solvers.minsatz.reasoning cimport Core, Step
from solvers.minsatz.steps cimport CLOSE_PROBE, OPEN_PROBE, write_hints, write_list

cdef enum:
    SMALL_CLIQUE = 8


cdef inline int size_class(Clique clique) noexcept:
    return min(clique.stop - clique.first, <int>SMALL_CLIQUE)


cdef inline int order_by_size(Partition partition, vector[int]& order) except -1:
    cdef int[SMALL_CLIQUE + 2] starts
    cdef int clique, size
    memset(starts, 0, sizeof(starts))
    order.resize(partition.clique_count)
    for clique in range(partition.clique_count):
        starts[size_class(partition.cliques[clique]) + 1] += 1
    for size in range(SMALL_CLIQUE):
        starts[size + 1] += starts[size]
    for clique in range(partition.clique_count):
        size = size_class(partition.cliques[clique])
        order[starts[size]] = clique
        starts[size] += 1
    return 0


cdef inline void sort_labels(int* labels, int count) noexcept:
    """A few are sorted by insertion that never stops early, which leaves the processor nothing to guess."""
    cdef int index, earlier, label
    if count > SMALL_CLIQUE:
        sort(labels, labels + count)
        return
    for index in range(1, count):
        label = labels[index]
        for earlier in range(index):
            labels[earlier], label = min(labels[earlier], label), max(labels[earlier], label)
        labels[index] = label


cdef class Log:
    def __init__(self, Component component, ProofWriter proof, between_scopes=None):
        """`between_scopes` is called whenever an outermost scope is about to open."""
        cdef Soft soft
        self.component, self.propagator, self.proof = component, component.propagator, proof
        self.between_scopes, self.has_scopes = between_scopes, True
        self.listed.resize(component.softs.size())
        self.killers.resize(component.softs.size())
        self.gained.resize(2 * component.softs.size() + 4)
        for soft in component.softs:
            self.soft_ids.push_back(soft.id)

    # Scopes and facts

    cdef int begin_scope(self) except -1:
        """Start an `assume`. Its literals follow, and then `enter_scope`."""
        if self.scopes.empty() and self.between_scopes is not None:
            self.between_scopes()
        self.scopes.push_back(self.proof.next_id)
        return self.proof.begin("assume")

    cdef int enter_scope(self) except -1:
        self.proof.end_list()
        return self.write_root_facts() if self.scopes.size() == 1 else 0

    cdef int64_t end_scope(self) except -1:
        self.proof.next_id = self.scopes.back()
        self.scopes.pop_back()
        self.proof.begin_adding("end", 1)
        self.proof.end_line()
        return self.proof.next_id - 1

    cdef int write_facts(self) except -1:
        """Propagate `units` and count the weight of `lost`, at once unless this is the root."""
        if self.scopes.empty():
            self.root_units.insert(self.root_units.end(), self.units.begin(), self.units.end())
            self.root_lost.insert(self.root_lost.end(), self.lost.begin(), self.lost.end())
        else:
            write_list(self.proof, "unit", self.units)
            write_list(self.proof, "false", self.lost)
        self.units.clear()
        self.lost.clear()
        return 0

    cdef int write_root_facts(self) except -1:
        write_list(self.proof, "unit", self.root_units)
        return write_list(self.proof, "false", self.root_lost)

    cdef int leave_root(self) except -1:
        """Write what the root has learnt for good: no further scope will open there."""
        self.write_root_facts()
        self.root_units.clear()
        self.root_lost.clear()
        return 0

    # The search on vertices

    cdef int64_t require_branch(self, Bound bound) except -1:
        """Derive the clause that one of the bound's branches is gained."""
        cdef Graph graph = bound.partition.graph
        cdef int index
        self.begin_scope()
        for index in range(bound.branch_count):
            self.proof.literal(-self.component.literal(graph, bound.branches[index]))
            self.lost.push_back(self.soft_ids[graph.labels[bound.branches[index]]])
        self.enter_scope()
        self.write_facts()
        self.bound(bound)
        return self.end_scope()

    cdef int gain(self, Graph graph, int vertex, const Word* candidates) except -1:
        cdef int index, count = list_common(graph.row(vertex), candidates, graph.words, self.listed.data())
        cdef const uint32_t* edges = &self.component.edge_ids[graph.labels[vertex] * self.soft_ids.size()]
        self.begin_scope()
        self.proof.literal(self.component.literal(graph, vertex))
        self.enter_scope()
        self.units.resize(count)
        self.lost.resize(count)
        for index in range(count):
            self.units[index] = edges[graph.labels[self.listed[index]]]
            self.lost[index] = self.soft_ids[graph.labels[self.listed[index]]]
        return self.write_facts()

    cdef int lose(self, Graph graph, int vertex) except -1:
        """Close the scope in which the vertex was gained."""
        self.units.push_back(self.end_scope())
        self.lost.push_back(self.soft_ids[graph.labels[vertex]])
        return self.write_facts()

    cdef int exhaust(self, int64_t requirement) except -1:
        """Close a node whose branches are all lost."""
        self.units.push_back(requirement)
        return self.write_facts()

    # The search on variables. `start` is the decision's place on the trail.

    cdef int decide(self, size_t start, bint consistent) except -1:
        self.begin_scope()
        self.proof.literal(self.propagator.trail[start])
        self.enter_scope()
        self.propagator.list_facts(start, consistent, self.units, self.lost)
        return self.write_facts()

    cdef int flip(self, size_t start, bint consistent) except -1:
        self.units.push_back(self.end_scope())
        self.propagator.list_facts(start, consistent, self.units, self.lost)
        return self.write_facts()

    cdef int merge(self, uint64_t lacking) except -1:
        """Both branches of a node are closed, whose own losses were so much short of the ceiling."""
        return 0

    # Bounds

    cdef int bound(self, Bound bound) except -1:
        cdef size_t index
        cdef Core core
        if self.scopes.empty():
            self.leave_root()
        self.write_partition(bound.partition)
        for core in bound.reasoning.cores:
            if self.collect_hints(bound, core):
                self.write_core(core.weight)
        for index in range(0, self.local_edges.size(), 2):
            self.component.set_edge_id(self.local_edges[index], self.local_edges[index + 1], 0)
        self.local_edges.clear()
        return 0

    cdef int write_partition(self, Partition partition) except -1:
        """The checker is much faster on cliques that come by size, each with its literals in order."""
        cdef int clique, place, count
        cdef const int* labels = partition.graph.labels.data()
        cdef const Member* members = partition.members.data()
        cdef const Word* standing = partition.standing.data()
        cdef int* listed = self.listed.data()
        if self.clique_ids.size() < <size_t>partition.clique_count:
            self.clique_ids.resize(partition.cliques.size())
        order_by_size(partition, self.clique_order)
        for clique in self.clique_order:
            count = 0
            for place in range(partition.cliques[clique].first, partition.cliques[clique].stop):
                listed[count] = labels[members[place].vertex]
                count += contains(standing, members[place].vertex)
            if count > 1:
                sort_labels(listed, count)
                self.clique_ids[clique] = self.write_clique(count, partition.cliques[clique].weight)
            elif count:
                self.clique_ids[clique] = self.soft_ids[listed[0]]
            else:
                self.clique_ids[clique] = 0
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
            self.proof.cite(self.soft_ids[self.listed[index]])
        self.proof.end_list()
        return disjunction

    cdef int write_core(self, uint64_t weight) except -1:
        self.proof.begin("core")
        self.proof.number(weight)
        return write_hints(self.proof, self.hints)

    cdef bint collect_hints(self, Bound bound, Core core) except -1:
        """Returns False for a core with an emptied clique, whose weight the bound has saved anyway."""
        cdef int index, outer = 0
        cdef Step step
        self.hints.clear()
        self.gained_count = 0
        for index in range(core.first, core.stop):
            step = bound.reasoning.steps[index]
            if step.clique == NONE:
                outer = self.gained_count
                self.hints.push_back(OPEN_PROBE)
                self.hints.push_back(self.component.literal(bound.partition.graph, step.vertex))
            elif self.clique_ids[step.clique] == 0:
                return False
            else:
                if self.gained_count:
                    self.cite_edges(bound.partition, bound.partition.cliques[step.clique])
                self.hints.push_back(self.clique_ids[step.clique])
            if step.vertex != NONE:
                self.gained[self.gained_count] = step.vertex
                self.gained_count += 1
            elif index + 1 < core.stop:
                self.hints.push_back(CLOSE_PROBE)
                self.gained_count = outer
        return True

    cdef int cite_edges(self, Partition partition, Clique clique) except -1:
        """Add a hint for each standing member of the clique that a gained vertex rules out."""
        cdef int place, index, victim, killer, count = 0
        cdef const int* labels = partition.graph.labels.data()
        cdef const int* gained = self.gained.data()
        cdef const Word* row
        cdef int* victims = self.listed.data()
        cdef int* killers = self.killers.data()
        for place in range(clique.first, clique.stop):
            victim, killer = partition.members[place].vertex, NONE
            row = partition.graph.row(victim)
            for index in range(self.gained_count):
                # Without a branch: a vertex that is no neighbour counts as NONE.
                killer = max(killer, gained[index] | (<int>contains(row, gained[index]) - 1))
            victims[count], killers[count] = victim, killer
            count += <int>(killer != NONE) & <int>contains(partition.standing.data(), victim)
        for index in range(count):
            self.hints.push_back(self.edge(labels[killers[index]], labels[victims[index]]))
        return 0

    cdef int64_t edge(self, int one, int other) except -1:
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
        edge = propagator.write_refutation(self.proof, propagator.conflict, start, first, second)
        propagator.backtrack(start)
        self.component.set_edge_id(one, other, edge)
        self.local_edges.push_back(one)
        self.local_edges.push_back(other)
        return edge
