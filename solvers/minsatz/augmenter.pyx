"""Fits more vertices into an unweighted partition, by chains of moves that keep its number of cliques.

An uncovered vertex takes the place of a member, which takes the place of another, until the last one fits a
clique as it is. Chains of two moves are the recolouring of Tomita's MCS; the paper has none. Unlike a core,
a chain uses up no clique and needs no step in the proof. Chains take more time than the nodes that they
save, unless those nodes have to be written.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport NONE, Word, contains, count_common, list_common, lowest_bit, remove
from solvers.minsatz.partition cimport Partition

cdef enum:
    # Regrouping fits in a vertex or two more, which matters where that may prune the node.
    MOST_LEFT_TO_REGROUP = 8


cdef inline Word mark(int clique) noexcept:
    return <Word>1 << (clique & 63)


cdef inline int place_of(const int* members, int vertex) noexcept:
    cdef int place = 0
    while members[place] != vertex:
        place += 1
    return place


@cython.final
cdef class Augmenter:
    def __init__(self, int vertices):
        self.cliques.resize(vertices)
        self.homes.resize(vertices)
        self.moves.resize(vertices)
        self.queue.resize(vertices)
        self.unreached.resize(vertices // 64 + 1)

    cdef int improve(self, Partition partition, uint64_t most_work) except -1:
        cdef int clique
        cdef bint has_regrouped = False
        self.load(partition)
        while self.uncovered_count and self.work < most_work:
            if self.follow_chains():
                continue
            if has_regrouped or self.uncovered_count > MOST_LEFT_TO_REGROUP or not self.regroup():
                break
            has_regrouped = True
        partition.clear()
        for clique in range(self.clique_count):
            partition.add_unweighted(self.cliques[clique].data(), self.cliques[clique].size())
        return 0

    cdef int load(self, Partition partition) except -1:
        cdef int clique, place, words = partition.graph.words
        self.partition, self.graph, self.clique_count = partition, partition.graph, partition.clique_count
        self.uncovered_count = count_common(partition.uncovered.data(), partition.uncovered.data(), words)
        if self.fitting.size() < <size_t>(self.clique_count * words):
            self.fitting.resize(self.clique_count * words)
            self.nearly_fitting.resize(self.clique_count * words)
        for clique in range(self.clique_count):
            self.cliques[clique].clear()
            for place in range(partition.cliques[clique].first, partition.cliques[clique].stop):
                self.cliques[clique].push_back(partition.members[place].vertex)
                self.homes[partition.members[place].vertex] = clique
            self.survey(clique)
        self.work += partition.member_count * words // 4
        return 0

    cdef void survey(self, int clique) noexcept:
        cdef int index, place, words = self.graph.words, size = self.cliques[clique].size()
        cdef const int* members = self.cliques[clique].data()
        cdef const Word* rows = self.graph.rows.data()
        cdef Word row, fitting, nearly
        for index in range(words):
            fitting, nearly = ~(<Word>0), 0
            for place in range(size):
                row = rows[members[place] * words + index]
                nearly = (nearly & row) | (fitting & ~row)
                fitting &= row
            self.fitting[clique * words + index] = fitting
            self.nearly_fitting[clique * words + index] = nearly

    cdef int follow_chains(self) except -1:
        """Search breadth first from the chains' ends, apply some that share no clique, and count them."""
        cdef int clique, index, vertex, head = 0, tail = 0, words = self.graph.words
        cdef int before = self.uncovered_count
        cdef Word touched, changed = 0
        cdef const Word* rows = self.graph.rows.data()
        cdef const Word* fitting = self.fitting.data()
        cdef const Word* nearly = self.nearly_fitting.data()
        for index in range(words):
            self.unreached[index] = self.partition.standing[index]
        for clique in range(self.clique_count - 1, -1, -1):
            for index in range(words):
                tail = reach(self, index, fitting[clique * words + index], clique, NONE, mark(clique), tail)
        while head < tail and self.uncovered_count:
            vertex = self.queue[head]
            head += 1
            touched, clique = self.moves[vertex].touched, self.homes[vertex]
            if touched & changed:
                continue
            if contains(self.partition.uncovered.data(), vertex):
                changed |= touched
                self.shift(vertex)
            elif not (touched | changed) & mark(clique):
                touched |= mark(clique)
                for index in range(words):
                    tail = reach(
                        self, index, nearly[clique * words + index] & ~rows[vertex * words + index],
                        clique, vertex, touched, tail
                    )
        self.work += (head + self.clique_count) * (words + 2) // 3
        return before - self.uncovered_count

    cdef int shift(self, int vertex) except -1:
        """Make the moves of the uncovered vertex's chain."""
        cdef Move move
        cdef int* members
        remove(self.partition.uncovered.data(), vertex)
        self.uncovered_count -= 1
        while vertex != NONE:
            move = self.moves[vertex]
            if move.evicted == NONE:
                self.cliques[move.clique].push_back(vertex)
            else:
                members = self.cliques[move.clique].data()
                members[place_of(members, move.evicted)] = vertex
            self.homes[vertex] = move.clique
            self.survey(move.clique)
            vertex = move.evicted
        return 0

    cdef int regroup(self) except -1:
        """Move members to cliques that then are no smaller than theirs was, which opens new chains."""
        cdef int clique, index, vertex, home, moved = 0, words = self.graph.words
        cdef const Word* fitting
        cdef const Word* standing = self.partition.standing.data()
        cdef vector[int]* source
        for clique in range(self.clique_count):
            fitting = &self.fitting[clique * words]
            for index in range(list_common(fitting, standing, words, self.queue.data())):
                vertex = self.queue[index]
                if contains(self.partition.uncovered.data(), vertex) or not contains(fitting, vertex):
                    continue
                home = self.homes[vertex]
                source = &self.cliques[home]
                if 1 < source.size() <= self.cliques[clique].size() + 1:
                    source.data()[place_of(source.data(), vertex)] = source.back()
                    source.pop_back()
                    self.cliques[clique].push_back(vertex)
                    self.homes[vertex] = clique
                    self.survey(clique)
                    self.survey(home)
                    moved += 1
        self.work += (self.clique_count + 4 * moved) * words // 2
        return moved


cdef inline int reach(
    Augmenter self, int index, Word vertices, int clique, int evicted, Word touched, int tail
) noexcept:
    """Queue those vertices of one word that are new, with their move. Returns the queue's new end."""
    cdef Move* move
    vertices &= self.unreached[index]
    self.unreached[index] ^= vertices
    while vertices:
        self.queue[tail] = 64 * index + lowest_bit(vertices)
        move = &self.moves[self.queue[tail]]
        move.clique, move.evicted, move.touched = clique, evicted, touched
        vertices &= vertices - 1
        tail += 1
    return tail
