"""Tabu search for a heavy independent set of a component that is just a graph. It lowers the ceiling.

A move adds the vertex that gains most and drops its neighbours (Zhou, Hao and Goëffon's PUSH). In every
other phase ties go to the vertex that was used least, like the penalties of Pullan and Hoos: that finds
sets which are hidden among vertices of high degree.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, uint64_t
from libcpp.vector cimport vector

from solvers.budget cimport Budget
from solvers.minsatz.bits cimport NONE, Word, contains, draw, list_common
from solvers.minsatz.component cimport Component
from solvers.minsatz.graph cimport Graph

cdef enum:
    TENURE = 7
    PHASE_MOVES = 4000
    # Every so many moves a random vertex is pushed in.
    KICK_INTERVAL = 1000
    PENALISED_KICK_INTERVAL = 20


@cython.final
cdef class Walk:
    cdef Component component
    cdef Graph graph
    cdef vector[Word] chosen
    cdef vector[double] profits  # the vertex's weight less that of its chosen neighbours
    cdef vector[uint64_t] free_at, uses
    cdef vector[int] listed, dropped
    cdef uint64_t moves, gain, best_gain, random, work
    cdef vector[int] best

    def __init__(self, Component component, uint64_t seed):
        cdef int vertex, size = component.graph.size
        self.component, self.graph, self.random = component, component.graph, seed
        self.chosen.resize(self.graph.words)
        self.free_at.resize(size)
        self.uses.resize(size)
        self.listed.resize(size)
        self.dropped.resize(size)
        for vertex in range(size):
            self.profits.push_back(self.graph.weights[vertex])

    cpdef int run(self, uint64_t work) except -1:
        """Walk on for about so much work, and hand the component the best set if it is new."""
        cdef Budget budget = self.component.propagator.clauses.budget
        cdef uint64_t before = self.best_gain, stop = budget.work + work
        while self.best_gain < self.component.gain_limit and budget.work < stop:
            self.move()
            if self.gain > self.best_gain:
                self.remember()
            work, self.work = self.work, 0
            if budget.charge(work):
                break
        if self.best_gain > before:
            self.component.complete(self.best)
        return 0

    cdef int remember(self) except -1:
        cdef int index
        self.best_gain = self.gain
        self.best.clear()
        for index in range(self.list_chosen(self.chosen.data())):
            self.best.push_back(self.component.softs[self.dropped[index]].literal)
        return 0

    cdef inline int list_chosen(self, const Word* among) noexcept:
        return list_common(self.chosen.data(), among, self.graph.words, self.dropped.data())

    cdef void move(self) noexcept:
        cdef bint penalised = self.moves // PHASE_MOVES % 2
        cdef int index, vertex
        self.moves += 1
        if self.moves % (PENALISED_KICK_INTERVAL if penalised else KICK_INTERVAL) == 0:
            vertex = draw(&self.random, self.graph.size)
        else:
            vertex = self.most_profitable(penalised)
        if vertex == NONE or contains(self.chosen.data(), vertex):
            return
        for index in range(self.list_chosen(self.graph.row(vertex))):
            self.toggle(self.dropped[index], -1)
            self.free_at[self.dropped[index]] = self.moves + 1 + draw(&self.random, 2 * TENURE)
        self.toggle(vertex, 1)
        self.free_at[vertex] = UINT64_MAX
        self.uses[vertex] += 1

    cdef int most_profitable(self, bint penalised) noexcept:
        cdef int vertex, index, count = 0
        cdef double profit, most = -1e300
        cdef int* ties = self.listed.data()
        self.work += self.graph.size // 4 + 8
        for vertex in range(self.graph.size):
            profit = self.profits[vertex]
            if profit >= most and self.free_at[vertex] <= self.moves:
                count = 0 if profit > most else count
                most, ties[count] = profit, vertex
                count += 1
        if count == 0:
            return NONE
        vertex = ties[draw(&self.random, count)]
        for index in range(count if penalised else 0):
            if self.uses[ties[index]] < self.uses[vertex]:
                vertex = ties[index]
        return vertex

    cdef void toggle(self, int vertex, int sign) noexcept:
        cdef const Word* row = self.graph.row(vertex)
        cdef int index, count = list_common(row, row, self.graph.words, self.listed.data())
        cdef double change = sign * <double>self.graph.weights[vertex]
        self.chosen[vertex >> 6] ^= <Word>1 << (vertex & 63)
        self.gain += sign * self.graph.weights[vertex]
        for index in range(count):
            self.profits[self.listed[index]] -= change
        self.work += count // 4
