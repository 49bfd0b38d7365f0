"""A weighted clique partition. At most one vertex of a clique is gained, so their weights bound the gain.

This is the first half of the paper's bound: a clique takes the least weight left on its vertices. Where we
depart: a vertex with weight to spare joins the next clique at once, and not in the next round.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, uint64_t
from libc.string cimport memcpy

from solvers.minsatz.bits cimport Word, contains, intersects, list_common, lowest_bit, remove
from solvers.minsatz.graph cimport Graph


@cython.final
cdef class Partition:
    def __init__(self, int vertices):
        self.cliques.resize(2 * vertices + 2)
        self.residues.resize(vertices)
        self.options.resize(vertices)
        self.standing.resize(vertices // 64 + 1)
        self.uncovered.resize(vertices // 64 + 1)
        self.joinable.resize(vertices // 64 + 1)

    cdef int start(self, Graph graph, const Word* candidates) except -1:
        cdef int index
        if self.graph is not graph:
            self.graph = graph
        for index in range(graph.words):
            self.standing[index] = candidates[index]
        return self.clear()

    cdef int clear(self) except -1:
        cdef int index
        self.clique_count = self.member_count = self.weight = 0
        for index in range(self.graph.words):
            self.uncovered[index] = self.standing[index]
        if self.graph.is_weighted:
            memcpy(self.residues.data(), self.graph.weights.data(), 8 * self.graph.size)
        return reserve_members(self)

    cdef int cover_in_order(self, uint64_t room) except -1:
        """Add greedy cliques, until all weight is covered or the partition weighs `room`."""
        cdef int lowest = 0, words = self.graph.words
        while self.weight < room:
            while lowest < words and not self.uncovered[lowest]:
                lowest += 1
            if lowest == words:
                break
            add_clique(self, grow_in_order(self, lowest), room - self.weight)
        self.work += self.member_count + 8
        return 0

    cdef int cover_with_triangles(self) except -1:
        """Add cliques of three or more, before pairs break up the few of a sparse graph."""
        cdef int vertex, stop
        for vertex in range(self.graph.size):
            while contains(self.uncovered.data(), vertex):
                stop = self.grow_looking_ahead(vertex)
                self.work += 4 * self.graph.words
                if stop - self.member_count < 3:
                    break
                add_clique(self, stop, UINT64_MAX)
        return 0

    cdef int grow_looking_ahead(self, int vertex) noexcept:
        """As `grow_in_order` from this vertex, preferring members that let the clique grow further."""
        cdef int index, count, words = self.graph.words, stop = self.member_count
        cdef const Word* rows = self.graph.rows.data()
        cdef Word* joinable = self.joinable.data()
        cdef int* options = self.options.data()
        memcpy(joinable, self.uncovered.data(), 8 * words)
        while True:
            self.members[stop].vertex = vertex
            stop += 1
            for index in range(words):
                joinable[index] &= rows[vertex * words + index]
            count = list_common(joinable, joinable, words, options)
            if count == 0:
                return stop
            vertex = options[0]
            for index in range(count - 1):
                if intersects(rows + options[index] * words, joinable, words):
                    vertex = options[index]
                    break

    cdef void drop_cliques(self, uint64_t slack) noexcept:
        """Spare the proof the last cliques, while that raises the bound by no more than `slack`."""
        cdef Clique* last
        cdef uint64_t saving
        while self.clique_count:
            last = &self.cliques[self.clique_count - 1]
            saving = (last.stop - last.first - 1) * last.weight
            if saving > slack:
                break
            slack -= saving
            self.clique_count -= 1


cdef inline int reserve_members(Partition self) except -1:
    """Leave room for one more clique, and for a clique of its own for each vertex."""
    if self.members.size() < <size_t>(self.member_count + 2 * self.graph.size):
        self.members.resize(2 * (self.member_count + self.graph.size))
    return 0


cdef inline int grow_in_order(Partition self, int lowest) noexcept:
    """List the first maximal clique of uncovered vertices as new members, and return where they end."""
    cdef int index, later, vertex, words = self.graph.words, stop = self.member_count
    cdef Word bits
    cdef const Word* row
    cdef const Word* rows = self.graph.rows.data()
    cdef const Word* uncovered = self.uncovered.data()
    cdef Word* joinable = self.joinable.data()
    cdef Member* members = self.members.data()
    cdef Word low = uncovered[0], high = uncovered[1] if words == 2 else 0
    if words <= 2:
        # Most nodes are this small, and then the set stays in registers.
        while low:
            members[stop].vertex = vertex = lowest_bit(low)
            low &= rows[vertex * words]
            high &= rows[vertex * words + words - 1]
            stop += 1
        while high:
            members[stop].vertex = vertex = 64 + lowest_bit(high)
            high &= rows[2 * vertex + 1]
            stop += 1
        return stop
    for index in range(lowest, words):
        joinable[index] = uncovered[index]
    for index in range(lowest, words):
        bits = joinable[index]
        while bits:
            members[stop].vertex = vertex = 64 * index + lowest_bit(bits)
            row = rows + vertex * words
            bits &= row[index]
            for later in range(index + 1, words):
                joinable[later] &= row[later]
            stop += 1
    return stop


cdef inline int add_clique(Partition self, int stop, uint64_t weight) except -1:
    """Make a clique of the new members, which weighs their least residue or `weight`."""
    cdef int place, vertex, first = self.member_count, clique = self.clique_count
    cdef Word* uncovered = self.uncovered.data()
    cdef uint64_t* residues = self.residues.data()
    cdef Member* members = self.members.data()
    if not self.graph.is_weighted:
        for place in range(first, stop):
            members[place].clique = clique
            remove(uncovered, members[place].vertex)
        self.close_clique(stop, 1)
        return 0
    for place in range(first, stop):
        weight = min(weight, residues[members[place].vertex])
    for place in range(first, stop):
        vertex, members[place].clique = members[place].vertex, clique
        residues[vertex] -= weight
        uncovered[vertex >> 6] ^= <Word>(residues[vertex] == 0) << (vertex & 63)
    self.close_clique(stop, weight)
    return reserve_members(self)
