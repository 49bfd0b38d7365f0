"""The conflict graph: a vertex for each open soft literal, and an edge where two cannot both be gained.

It is the graph on which MinSatz computes its bound (Li, Zhu, Manyà and Simon, Artificial Intelligence, 2012).
Greedy cliques follow the order of the vertices, so a subgraph is copied in the order that suits it.
"""

cimport cython
from libc.stdint cimport uint64_t

from solvers.minsatz.bits cimport Word, count_common, insert, list_common, remove


@cython.final
cdef class Graph:
    cdef int reset(self, int size) except -1:
        cdef int vertex
        self.size, self.words = size, size // 64 + (size % 64 != 0 or size == 0)
        self.rows.assign(<size_t>size * self.words, 0)
        self.everything.assign(self.words, 0)
        self.weights.resize(size)
        self.labels.resize(size)
        for vertex in range(size):
            insert(self.everything.data(), vertex)
        return 0

    cdef uint64_t induce(self, Graph parent, const Word* vertices, Order order) except? 0:
        """Become the parent's subgraph on these vertices, the least constrained first. Returns the work."""
        cdef int vertex, origin, index, count
        cdef uint64_t work = 0
        cdef Word* row
        self.is_weighted = parent.is_weighted
        self.origins.resize(parent.size)
        self.places.resize(parent.size)
        self.degrees.resize(parent.size)
        self.neighbours.resize(parent.size)
        self.reset(list_common(vertices, vertices, parent.words, self.origins.data()))
        for index in range(self.size):
            origin = self.origins[index]
            self.degrees[origin] = count_common(parent.row(origin), vertices, parent.words)
        if order == BY_PEELING:
            self.peel(parent, vertices)
            work += self.size * self.size // 4
        elif order == BY_DEGREE:
            self.sort_by_degree()
        for vertex in range(self.size):
            self.places[self.origins[vertex]] = vertex
        for vertex in range(self.size):
            origin, row = self.origins[vertex], self.row(vertex)
            self.weights[vertex], self.labels[vertex] = parent.weights[origin], parent.labels[origin]
            count = list_common(parent.row(origin), vertices, parent.words, self.neighbours.data())
            for index in range(count):
                insert(row, self.places[self.neighbours[index]])
            work += count // 2 + parent.words + 4
        return work

    cdef int sort_by_degree(self) except -1:
        cdef int index, origin, degree
        self.degree_starts.assign(self.size + 1, 0)
        for index in range(self.size):
            origin = self.neighbours[index] = self.origins[index]
            self.degree_starts[self.degrees[origin] + 1] += 1
        for degree in range(self.size):
            self.degree_starts[degree + 1] += self.degree_starts[degree]
        for index in range(self.size):
            origin = self.neighbours[index]
            self.origins[self.degree_starts[self.degrees[origin]]] = origin
            self.degree_starts[self.degrees[origin]] += 1
        return 0

    cdef int peel(self, Graph parent, const Word* vertices) except -1:
        """Fill the order from its end, each time with the vertex of highest degree among those left."""
        cdef int last, index, origin, count, key, highest
        cdef int* origins = self.origins.data()
        cdef int* places = self.places.data()
        cdef int* degrees = self.degrees.data()
        cdef int* neighbours = self.neighbours.data()
        self.unplaced.assign(vertices, vertices + parent.words)
        for index in range(self.size):
            places[origins[index]] = index
        for last in range(self.size - 1, 0, -1):
            highest = 0
            for index in range(last + 1):
                key = degrees[origins[index]] << 16 | origins[index]
                highest = max(highest, key)
            origin = highest & 0xFFFF
            places[origins[last]] = places[origin]
            origins[places[origin]] = origins[last]
            origins[last] = origin
            remove(self.unplaced.data(), origin)
            count = list_common(parent.row(origin), self.unplaced.data(), parent.words, neighbours)
            for index in range(count):
                degrees[neighbours[index]] -= 1
        return 0
