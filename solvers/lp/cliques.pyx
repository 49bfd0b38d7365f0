"""Clique cuts: of literals that exclude each other by propagation, at most one is true."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.lp.program cimport Program
from solvers.lp.rows cimport Rows, is_pair
from solvers.sat.derivations cimport GIVEN, Handle
from solvers.sat.edges cimport Edges, key_of
from solvers.sat.inequalities cimport Inequality, Summand
from solvers.sat.propagator cimport Literal, Propagator, Reference

cdef double TOLERANCE = 1e-6
cdef double LEAST_VIOLATION = 0.02
cdef size_t MOST_NEIGHBOURS = 10_000_000
cdef uint64_t TICKS_A_ROUND = 15_000_000
cdef uint64_t TICKS_TO_COVER = 10_000_000
# So that the cliques of a round spread over the graph.
cdef uint8_t MOST_CLIQUES_A_SEED = 2


@cython.final
cdef class Cliques:
    cdef Propagator propagator
    cdef Program program
    cdef Rows rows
    cdef Edges edges
    cdef vector[vector[Literal]] neighbours  # by literal: those that it falsifies
    cdef vector[uint8_t] is_probed
    cdef vector[uint8_t] marks
    cdef size_t neighbour_count
    cdef bint widely
    cdef vector[Literal] members
    cdef vector[Literal] candidates

    def __init__(self, Program program):
        self.propagator, self.program, self.rows = program.propagator, program, program.rows
        self.edges = Edges(self.propagator)
        self.marks.resize(self.propagator.values.size())
        self.forget()

    cpdef int forget(self) except -1:
        """Probe anew, since learnt clauses come and go."""
        self.neighbours.assign(self.propagator.values.size(), vector[Literal]())
        self.is_probed.assign(self.propagator.values.size(), False)
        self.neighbour_count = 0
        return 0

    def separate(self, size_t most, bint widely):
        """At the root, put violated cliques in the pool, and return how many.

        `widely` also takes variables that the program does not have yet.
        """
        cdef vector[pair[double, Literal]] seeds
        cdef vector[uint8_t] uses = vector[uint8_t](self.marks.size())
        cdef uint64_t limit = self.propagator.ticks + TICKS_A_ROUND
        cdef Literal literal
        cdef size_t rank, found = 0
        self.widely = widely
        for literal in range(self.marks.size()):
            if self.rows.point[literal] > TOLERANCE and self.may_join(literal):
                seeds.push_back(pair[double, Literal](abs(self.rows.point[literal] - 0.5), literal))
        sort(seeds.begin(), seeds.end())
        for rank in range(seeds.size()):
            if found == most or self.propagator.ticks > limit or self.propagator.refuted:
                break
            literal = seeds[rank].second
            if uses[literal] < MOST_CLIQUES_A_SEED and self.grow(literal) and self.add_row():
                found += 1
                for literal in self.members:
                    uses[literal] = min(uses[literal] + 1, MOST_CLIQUES_A_SEED)
        return found

    def cover_pairs(self):
        """Grow the pool's binary clauses into cliques, for the tree, where no new ones can be proved."""
        cdef uint64_t limit = self.propagator.ticks + TICKS_TO_COVER
        cdef size_t index
        cdef Literal first, second
        self.widely = False
        for index in range(self.rows.rows.size()):
            if self.propagator.ticks > limit or self.propagator.refuted:
                break
            if not is_pair(&self.rows.rows[index]):
                continue
            first = self.rows.rows[index].inequality.summands[0].literal ^ 1
            second = self.rows.rows[index].inequality.summands[1].literal ^ 1
            if self.edges.proved.count(key_of(first, second)):
                continue
            if self.may_join(first) and self.may_join(second):
                self.start_at(first)
                self.admit(second)
                self.rank_candidates()
                while not self.candidates.empty():
                    self.admit(self.candidates.back())
                self.add_row()

    cdef inline bint may_join(self, Literal literal) noexcept:
        if self.propagator.values[literal]:
            return False
        return self.widely or self.program.columns[literal >> 1] >= 0

    cdef int probe(self, Literal literal) except -1:
        cdef Propagator propagator = self.propagator
        cdef size_t position, start = propagator.assigned
        cdef vector[Literal] unit
        cdef Handle failure
        if self.is_probed[literal] or propagator.values[literal] or propagator.refuted:
            return 0
        if self.neighbour_count > MOST_NEIGHBOURS:
            return 0
        self.is_probed[literal] = True
        propagator.open_level()
        propagator.assign(literal, 0)
        cdef Reference conflict = propagator.propagate()
        if not conflict:
            for position in range(start + 1, propagator.assigned):
                self.neighbours[literal].push_back(propagator.trail[position] ^ 1)
            self.neighbour_count += self.neighbours[literal].size()
            propagator.undo_level()
            return 0
        propagator.begin_trace()
        propagator.conclude(literal ^ 1)
        propagator.trace(conflict)
        failure = propagator.traced_lemma()
        propagator.undo_level()
        unit.assign(1, literal ^ 1)
        propagator.add_clause(unit, failure)
        return propagator.settle()

    cdef bint grow(self, Literal seed) except -1:
        """Take the largest values greedily, and tell whether the clique is violated."""
        cdef Literal literal
        cdef double total = self.rows.point[seed]
        if self.start_at(seed) < 1 + LEAST_VIOLATION:
            return False
        self.rank_candidates()
        while not self.candidates.empty():
            literal = self.candidates.back()
            if self.rows.point[literal] < TOLERANCE and total < 1 + LEAST_VIOLATION:
                return False
            total += self.rows.point[literal]
            self.admit(literal)
        return total >= 1 + LEAST_VIOLATION

    cdef double start_at(self, Literal seed) except? -1:
        """Return the value of the seed and all its candidates."""
        cdef Literal literal
        cdef double total = self.rows.point[seed]
        self.probe(seed)
        self.members.assign(1, seed)
        self.candidates.clear()
        for literal in self.neighbours[seed]:
            if self.may_join(literal):
                self.candidates.push_back(literal)
                total += self.rows.point[literal]
        self.propagator.ticks += 4 + self.neighbours[seed].size()
        return total

    cdef int rank_candidates(self) except -1:
        """The largest value last."""
        cdef vector[pair[double, Literal]] ranked
        cdef Literal literal
        cdef size_t rank
        for literal in self.candidates:
            ranked.push_back(pair[double, Literal](self.rows.point[literal], literal))
        sort(ranked.begin(), ranked.end())
        for rank in range(ranked.size()):
            self.candidates[rank] = ranked[rank].second
        self.propagator.ticks += 4 * ranked.size()
        return 0

    cdef int admit(self, Literal member) except -1:
        cdef Literal literal
        cdef size_t kept = 0
        self.members.push_back(member)
        self.probe(member)
        for literal in self.neighbours[member]:
            self.marks[literal] = True
        for literal in self.candidates:
            self.candidates[kept] = literal
            kept += self.marks[literal]
        self.candidates.resize(kept)
        for literal in self.neighbours[member]:
            self.marks[literal] = False
        self.propagator.ticks += 2 + self.neighbours[member].size() // 2
        return 0

    cdef bint add_row(self) except -1:
        cdef Inequality row
        cdef Literal literal
        cdef vector[Literal] later
        cdef size_t position
        for literal in self.members:
            if self.propagator.values[literal] or self.propagator.refuted:
                return False
            row.summands.push_back(Summand(literal ^ 1, 1))
        row.degree = self.members.size() - 1
        if not self.rows.is_new(&row):
            return False
        for position in range(self.members.size() - 1):
            later.assign(self.members.begin() + position + 1, self.members.end())
            if not self.edges.prove(self.members[position], later):
                return False
        row.derivation = self.write()
        self.rows.add(&row)
        return True

    cdef Handle write(self) except? 0:
        cdef ProofWriter proof = self.propagator.derivations.proof
        cdef Literal literal
        if proof is None:
            return GIVEN
        self.propagator.derivations.write_facts()
        cdef int64_t id = proof.begin_adding("clique", 1)
        for literal in self.members:
            proof.literal(self.propagator.name_of(literal))
        proof.end_list()
        return self.propagator.derivations.given(id)
