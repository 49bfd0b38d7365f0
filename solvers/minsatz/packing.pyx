"""The partition of a sparse unweighted graph, as of Min-3SAT: triangles, and a matching of the rest.

The paper partitions each node's graph afresh. Successive nodes differ in few vertices, so here one partition
follows the search, and a little local search at each node keeps it better than a greedy one.
"""

cimport cython
from libc.stdint cimport uint8_t

from solvers.minsatz.bits cimport NONE, Word, contains, draw, insert, list_common, remove
from solvers.minsatz.graph cimport Graph
from solvers.minsatz.partition cimport Partition

cdef enum:
    # With more triangles at the mean vertex there are larger cliques, which are worth more.
    MOST_TRIANGLES = 32
    MOST_EVICTIONS = 16

# The sum of two states tells how many triangles a new one would evict.
cdef enum State:
    LOOSE = 0
    PACKED = 1
    ABSENT = 2


@cython.final
cdef class Packing:
    def __init__(self, Graph graph):
        self.graph = graph
        self.states.resize(graph.size, ABSENT)
        self.mates.resize(graph.size, NONE)
        self.packed_with.resize(graph.size)
        self.listed.resize(graph.size + 1)
        self.queue.resize(graph.size + 1)
        self.neighbours.resize(graph.size)
        self.reached_from.resize(graph.size)
        self.present.resize(graph.words)
        self.loose.resize(graph.words)
        self.unreached.resize(graph.words)

    cdef bint list_triangles(self) except -1:
        """Tell whether the graph is sparse enough. Nothing else may be called unless it is."""
        cdef Graph graph = self.graph
        cdef int vertex, index, inner, one, count
        cdef int* common = self.listed.data()
        self.triangle_starts.push_back(0)
        for vertex in range(graph.size):
            count = list_common(graph.row(vertex), graph.row(vertex), graph.words, self.neighbours.data())
            if count > 4 * MOST_TRIANGLES:
                return False
            for index in range(count):
                one = self.neighbours[index]
                for inner in range(list_common(graph.row(vertex), graph.row(one), graph.words, common)):
                    if one < common[inner]:
                        self.triangles.push_back(Corners(one, common[inner]))
            self.triangle_starts.push_back(self.triangles.size())
            self.work += count * graph.words // 2
            if self.triangles.size() > <size_t>(MOST_TRIANGLES * graph.size):
                return False
        return True

    cdef int cover(self, Partition partition) except -1:
        """Fill a partition that has just been started on this graph."""
        self.follow(partition.standing.data())
        self.pack_triangles()
        self.match()
        self.write(partition)
        self.work += 2 * partition.member_count
        return 0

    cdef int follow(self, const Word* candidates) except -1:
        """Take out the vertices that have been decided, and put in those that are open again."""
        cdef int index, vertex, words = self.graph.words
        cdef Word* changed = self.unreached.data()
        for index in range(words):
            changed[index] = self.present[index] ^ candidates[index]
            self.present[index] = candidates[index]
        for index in range(list_common(changed, changed, words, self.listed.data())):
            vertex = self.listed[index]
            if contains(candidates, vertex):
                loosen(self, vertex)
                continue
            if self.states[vertex] == PACKED:
                self.unpack(vertex)
            self.states[vertex] = ABSENT
            remove(self.loose.data(), vertex)
        return 0

    cdef int unpack(self, int vertex) except -1:
        """Loosen the other two vertices of its triangle."""
        loosen(self, self.packed_with[vertex].one)
        return loosen(self, self.packed_with[vertex].other)

    cdef int pack_triangles(self) except -1:
        """Add every triangle of loose vertices, and trade some for others, which may make room for more."""
        cdef int vertex, evictions = 0
        cdef size_t head = 0
        while head < self.freed.size():
            vertex = self.freed[head]
            head += 1
            if self.states[vertex] == LOOSE:
                evictions += self.pack(vertex, evictions < MOST_EVICTIONS)
        self.work += 4 * head
        self.freed.clear()
        return 0

    cdef bint pack(self, int vertex, bint may_evict) except -1:
        """Put the loose vertex into a triangle if it can be, and tell whether that evicted another."""
        cdef const uint8_t* states = self.states.data()
        cdef const Corners* triangles = self.triangles.data()
        cdef int* trades = self.listed.data()
        cdef int index, cost, count = 0, most = self.graph.size
        cdef Corners corners
        for index in range(self.triangle_starts[vertex], self.triangle_starts[vertex + 1]):
            corners = triangles[index]
            cost = states[corners.one] + states[corners.other]
            if cost == LOOSE:
                add_triangle(self, vertex, corners.one, corners.other)
                return False
            trades[count] = index
            count += <int>(cost == PACKED) & <int>(count < most)
        if not may_evict or count == 0:
            return False
        corners = triangles[trades[draw(&self.random, count)]]
        self.unpack(corners.one if states[corners.one] == PACKED else corners.other)
        add_triangle(self, vertex, corners.one, corners.other)
        return True

    cdef void match(self) noexcept:
        """Part the pairs that have lost a vertex, and pair up as many loose vertices as come easily."""
        cdef int index, vertex, mate, singles = 0, words = self.graph.words
        cdef int* listed = self.listed.data()
        cdef int* mates = self.mates.data()
        cdef bint found = True
        for index in range(list_common(self.loose.data(), self.loose.data(), words, listed)):
            vertex = listed[index]
            mate = mates[vertex]
            if mate != NONE and (self.states[mate] != LOOSE or mates[mate] != vertex):
                mates[vertex] = NONE
            listed[singles] = vertex
            singles += mates[vertex] == NONE
        for index in range(singles):
            if mates[listed[index]] == NONE:
                # What a search reached in vain is of no use to the next.
                if found:
                    self.unreached = self.loose
                found = self.augment(listed[index])

    cdef bint augment(self, int single) noexcept:
        """Pair the vertex by an augmenting path. Blossoms are not shrunk: the reasoning does better there."""
        cdef int index, vertex, other, head = 0, tail = 1, words = self.graph.words
        cdef int* mates = self.mates.data()
        cdef int* neighbours = self.neighbours.data()
        cdef Word* unreached = self.unreached.data()
        self.queue[0] = single
        remove(unreached, single)
        while head < tail:
            vertex = self.queue[head]
            head += 1
            self.work += 2 + words
            for index in range(list_common(self.graph.row(vertex), unreached, words, neighbours)):
                other = neighbours[index]
                if not contains(unreached, other):
                    continue
                self.reached_from[other] = vertex
                if mates[other] == NONE:
                    while other != NONE:
                        vertex = self.reached_from[other]
                        mates[other] = vertex
                        mates[vertex], other = other, mates[vertex]
                    return True
                remove(unreached, other)
                remove(unreached, mates[other])
                self.queue[tail] = mates[other]
                tail += 1
        return False

    cdef void write(self, Partition partition) noexcept:
        """The largest cliques go first, since the reasoning starts from the last."""
        cdef int index, vertex, count, leaders = 0, words = self.graph.words
        cdef int* listed = self.listed.data()
        cdef int[3] clique
        cdef Corners corners
        for index in range(words):
            self.unreached[index] = ~self.loose[index]
        for index in range(list_common(self.present.data(), self.unreached.data(), words, listed)):
            listed[leaders] = vertex = listed[index]
            corners = self.packed_with[vertex]
            leaders += vertex < min(corners.one, corners.other)
        for index in range(leaders):
            corners = self.packed_with[listed[index]]
            clique[0], clique[1], clique[2] = listed[index], corners.one, corners.other
            partition.add_unweighted(clique, 3)
        count, leaders = list_common(self.loose.data(), self.loose.data(), words, listed), 0
        for index in range(count):
            listed[leaders] = vertex = listed[index]
            leaders += vertex < self.mates[vertex]
        for index in range(leaders):
            clique[0], clique[1] = listed[index], self.mates[listed[index]]
            partition.add_unweighted(clique, 2)
        for index in range(list_common(self.loose.data(), partition.uncovered.data(), words, listed)):
            partition.add_unweighted(listed + index, 1)


cdef inline int loosen(Packing self, int vertex) except -1:
    self.states[vertex] = LOOSE
    insert(self.loose.data(), vertex)
    self.freed.push_back(vertex)
    return 0


cdef inline void add_triangle(Packing self, int a, int b, int c) noexcept:
    add_corner(self, a, b, c)
    add_corner(self, b, c, a)
    add_corner(self, c, a, b)


cdef inline void add_corner(Packing self, int vertex, int one, int other) noexcept:
    self.states[vertex], self.packed_with[vertex].one, self.packed_with[vertex].other = PACKED, one, other
    remove(self.loose.data(), vertex)
