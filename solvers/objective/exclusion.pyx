"""Finds terms of which at most one can hold, and pays for all the others at once (`amo`).

This is the intrinsic at-most-one detection of RC2 (Ignatiev, Morgado and Marques-Silva, 2019): two terms
exclude each other if propagating one falsifies the other, and a greedy cover by cliques does the rest.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, int32_t, int64_t, uint32_t, uint64_t
from libcpp.algorithm cimport binary_search, sort, unique
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.objective.terms cimport Objective
from solvers.sat.edges cimport Edges
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Literal, Propagator, Reference

cdef uint64_t MOST_TICKS = 12_000_000
cdef Literal FAILED = <Literal>-1

ctypedef uint32_t Vertex

cdef struct Clique:
    vector[Literal] terms
    uint64_t weight


@cython.final
cdef class Exclusions:
    cdef Objective objective
    cdef Oracle oracle
    cdef Propagator propagator
    cdef vector[Literal] terms  # by vertex
    cdef vector[vector[Vertex]] neighbours
    cdef vector[vector[Literal]] to_prove  # by the vertex whose propagation shows the edge
    cdef vector[vector[Vertex]] falsified_by
    cdef vector[pair[Literal, Handle]] failed
    cdef vector[Clique] cliques
    cdef Edges edges

    def __init__(self, Objective objective):
        self.objective = objective
        self.oracle = objective.oracle
        self.propagator = objective.propagator
        self.edges = Edges(self.propagator)

    def reformulate(self, uint64_t least_weight):
        """Work on the terms of at least this weight. No core may be waiting."""
        self.probe_terms(least_weight)
        self.cover_with_cliques(least_weight)
        self.pay_for([])

    def survey(self):
        """The weight and the neighbours of each vertex. The oracle must rest until `pay_for`."""
        self.probe_terms(1)
        weights = [0 if literal == FAILED else self.objective.term(literal).weight for literal in self.terms]
        return weights, self.neighbours

    def pay_for(self, cliques):
        """Write the cliques taken so far and these, each a list of vertices with a weight."""
        for members, weight in cliques:
            self.take_clique(members, weight)
        self.prove_edges()
        self.pay_for_cliques()
        self.add_failed_terms()
        self.neighbours.clear()
        self.falsified_by.clear()
        self.to_prove.clear()

    cdef int probe_terms(self, uint64_t least_weight) except -1:
        self.oracle.backtrack(0)
        self.objective.assume(least_weight)
        self.terms = self.oracle.assumptions
        cdef Propagator propagator = self.propagator
        cdef vector[int32_t] vertex_of = vector[int32_t](propagator.values.size(), -1)
        cdef Vertex vertex, other
        cdef uint64_t limit = propagator.ticks + MOST_TICKS
        cdef size_t position, start = propagator.assigned
        cdef Reference conflict
        self.neighbours.assign(self.terms.size(), vector[Vertex]())
        self.falsified_by = self.neighbours
        self.to_prove.resize(self.terms.size())
        for vertex in range(self.terms.size()):
            vertex_of[self.terms[vertex]] = vertex
        for vertex in range(self.terms.size()):
            if propagator.ticks > limit:
                break
            propagator.open_level()
            propagator.assign(self.terms[vertex], 0)
            conflict = propagator.propagate()
            if conflict:
                propagator.begin_trace()
                propagator.trace(conflict)
                self.failed.push_back(pair[Literal, Handle](self.terms[vertex], propagator.traced_lemma()))
                self.terms[vertex] = FAILED
            else:
                for position in range(start, propagator.assigned):
                    if vertex_of[propagator.trail[position] ^ 1] >= 0:
                        self.falsified_by[vertex].push_back(vertex_of[propagator.trail[position] ^ 1])
            propagator.undo_level()
        for vertex in range(self.terms.size()):
            sort(self.falsified_by[vertex].begin(), self.falsified_by[vertex].end())
            for other in self.falsified_by[vertex]:
                if self.terms[other] != FAILED:
                    self.neighbours[vertex].push_back(other)
                    self.neighbours[other].push_back(vertex)
        for vertex in range(self.terms.size()):
            make_set(self.neighbours[vertex])
        return 0

    cdef int cover_with_cliques(self, uint64_t least_weight) except -1:
        """Start from the vertices of few neighbours, which have the least choice."""
        cdef vector[pair[size_t, Vertex]] order
        cdef uint64_t limit = self.propagator.ticks + MOST_TICKS
        cdef Vertex vertex
        cdef size_t position
        for vertex in range(self.terms.size()):
            if not self.neighbours[vertex].empty():
                order.push_back(pair[size_t, Vertex](self.neighbours[vertex].size(), vertex))
        sort(order.begin(), order.end())
        for position in range(order.size()):
            vertex = order[position].second
            while self.propagator.ticks < limit and self.weight_of(vertex) >= least_weight:
                if not self.grow_clique(vertex, least_weight):
                    break
        return 0

    cdef inline uint64_t weight_of(self, Vertex vertex) noexcept:
        return self.objective.term(self.terms[vertex]).weight

    cdef inline bint adjacent(self, Vertex vertex, Vertex other) noexcept:
        return binary_search(self.neighbours[vertex].begin(), self.neighbours[vertex].end(), other)

    cdef bint grow_clique(self, Vertex first, uint64_t least_weight) except -1:
        cdef vector[Vertex] members = [first]
        cdef vector[pair[size_t, Vertex]] candidates
        cdef Vertex vertex, other
        cdef size_t position
        cdef uint64_t weight = UINT64_MAX
        for vertex in self.neighbours[first]:
            if self.weight_of(vertex) >= least_weight:
                candidates.push_back(pair[size_t, Vertex](self.neighbours[vertex].size(), vertex))
        sort(candidates.begin(), candidates.end())
        for position in range(candidates.size()):
            vertex = candidates[position].second
            for other in members:
                self.propagator.ticks += 1
                if not self.adjacent(other, vertex):
                    break
            else:
                members.push_back(vertex)
        if members.size() == 1:
            return False
        for vertex in members:
            weight = min(weight, self.weight_of(vertex))
        self.take_clique(members, weight)
        return True

    cdef int take_clique(self, vector[Vertex] members, uint64_t weight) except -1:
        cdef Vertex vertex, other
        cdef Clique clique
        clique.weight = weight
        for vertex in members:
            self.objective.term(self.terms[vertex]).weight -= weight
            clique.terms.push_back(self.terms[vertex])
            for other in members:
                if other < vertex:
                    self.require_edge(vertex, other)
        self.cliques.push_back(clique)
        return 0

    cdef int require_edge(self, Vertex vertex, Vertex other) except -1:
        if binary_search(self.falsified_by[vertex].begin(), self.falsified_by[vertex].end(), other):
            self.to_prove[vertex].push_back(self.terms[other])
        else:
            self.to_prove[other].push_back(self.terms[vertex])
        return 0

    cdef int prove_edges(self) except -1:
        cdef Vertex vertex
        for vertex in range(self.terms.size()):
            if not self.edges.prove(self.terms[vertex], self.to_prove[vertex]):
                raise AssertionError("propagation no longer shows an exclusion")
        return 0

    cdef int pay_for_cliques(self) except -1:
        cdef Clique* clique
        cdef Literal literal
        cdef size_t index
        cdef int64_t id
        for index in range(self.cliques.size()):
            clique = &self.cliques[index]
            id = self.objective.proof.begin_adding("amo", 1)
            self.objective.proof.number(clique.weight)
            for literal in clique.terms:
                self.objective.proof.number(self.objective.term(literal).id)
                self.objective.touched.push_back(literal)
            self.objective.proof.end_list()
            self.objective.lower += (clique.terms.size() - 1) * clique.weight
            self.objective.add_selector(clique.terms, clique.weight, id)
        self.cliques.clear()
        return 0

    cdef int add_failed_terms(self) except -1:
        cdef vector[Literal] unit
        cdef size_t index
        for index in range(self.failed.size()):
            unit.assign(1, self.failed[index].first ^ 1)
            self.propagator.add_clause(unit, self.failed[index].second)
        self.failed.clear()
        return self.propagator.settle()


cdef void make_set(vector[Vertex]& vertices) noexcept:
    sort(vertices.begin(), vertices.end())
    vertices.erase(unique(vertices.begin(), vertices.end()), vertices.end())
