"""The bound of MaxCDCL and of its weighted form (Coll, Li, Li, Habet and Manyà, 2025).

It assumes the open terms one by one and propagates. A conflict or a falsified term gives a local core,
which takes the least weight that its terms have left. If the cores outweigh the room under the ceiling,
that is a soft conflict. Otherwise each term that alone would fill the room is hardened.

The paper builds a clause from the cores' reasons. Here the cores are summed with the ceiling, and that
inequality explains both the conflict and the hardening.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.maxcdcl.cores cimport LocalCores
from solvers.objective.bound cimport Bound
from solvers.objective.ceiling cimport Ceiling
from solvers.sat.inequalities cimport Summand
from solvers.sat.propagator cimport NO_LITERAL, Literal, Propagator, Reference

cdef double SCORE_STEP = 0.05
cdef double WANTED_SUCCESS = 0.5
cdef double REACH_STEP = 0.02
# A look-ahead cannot pause, so one over very many terms ends early, with the cores that it has.
cdef uint64_t MOST_TICKS = 3_000_000
cdef uint64_t SKIPS_A_TRIAL = 100

cdef struct Placed:
    Literal term
    uint32_t rank  # in the order
    uint32_t trail_size


@cython.final
cdef class Lookahead(Bound):
    cdef LocalCores cores
    cdef vector[Literal] order
    cdef vector[float] scores  # by literal: how often the term was in a core lately
    cdef vector[uint64_t] weights_left  # by literal; 0 for all but open terms
    cdef vector[Placed] placed
    cdef size_t next_rank
    cdef size_t scanned
    cdef int128_t room
    cdef uint64_t version
    cdef double reach  # the room up to which looking ahead tends to prune
    cdef uint64_t skips
    cdef size_t examined

    def __init__(self, Ceiling ceiling):
        super().__init__(ceiling)
        self.cores = LocalCores(self.propagator)
        self.reach = -1

    cdef Reference examine(self) except? 1:
        cdef Reference conflict = 0
        if not self.ceiling.binds() or not self.is_due():
            return 0
        cdef double room = <double>self.room
        self.open_terms()
        self.collect_cores()
        if self.room < 0 or self.would_harden() or self.propagator.level_starts.empty():
            self.sum.clear()
            self.cores.add_to(self.sum)
            conflict = self.enforce(1)
            self.cores.release()
        self.adapt_reach(room, conflict != 0)
        self.rank_terms()
        self.examined = self.propagator.assigned + 1
        return conflict

    cdef bint is_due(self) noexcept:
        """Not twice for the same trail, and seldom where the room is out of reach."""
        if self.examined == self.propagator.assigned + 1 and self.version == self.ceiling.versions:
            return False
        self.room = self.ceiling.room()
        if self.reach < 0:
            self.reach = <double>self.room
        if <double>self.room <= self.reach or self.propagator.level_starts.empty():
            return True
        self.skips += 1
        return self.skips % SKIPS_A_TRIAL == 0

    cdef void adapt_reach(self, double room, bint pruned) noexcept:
        """It comes to rest where the wanted share of look-aheads prunes."""
        if pruned:
            self.reach += (self.reach + 1) * REACH_STEP * (1 - WANTED_SUCCESS)
            self.reach = min(max(self.reach, room), <double>self.ceiling.allowance)
        elif room <= self.reach:
            self.reach = max(self.reach - (self.reach + 1) * REACH_STEP * WANTED_SUCCESS, 0.0)

    cdef int open_terms(self) except -1:
        cdef Summand term
        if self.version != self.ceiling.versions:
            self.version = self.ceiling.versions
            self.scores.resize(self.propagator.values.size())
            self.weights_left.assign(self.propagator.values.size(), 0)
            self.order.clear()
            for term in self.ceiling.terms:
                self.order.push_back(term.literal)
        for term in self.ceiling.terms:
            self.weights_left[term.literal] = 0 if self.propagator.values[term.literal] else term.coefficient
        self.propagator.ticks += self.order.size()
        return 0

    cdef int collect_cores(self) except -1:
        cdef Propagator propagator = self.propagator
        cdef Reference conflict
        cdef Literal term
        self.cores.clear()
        self.placed.clear()
        self.ceiling.paused = True
        self.next_rank, self.scanned = 0, propagator.assigned
        propagator.open_level()
        cdef uint64_t limit = propagator.ticks + MOST_TICKS
        while self.room >= 0 and propagator.ticks < limit:
            term = self.falsified_term()
            if term != <Literal>NO_LITERAL:
                self.cores.trace(propagator.reason_of(term >> 1), term)
                self.take_core(False)
            elif not self.place_next_term():
                break
            else:
                conflict = propagator.propagate()
                if conflict:
                    term = self.falsified_term()
                    if term != <Literal>NO_LITERAL:
                        conflict = propagator.reason_of(term >> 1)
                    self.cores.trace(conflict, term)
                    self.take_core(True)
        propagator.undo_level()
        self.ceiling.paused = False
        return 0

    cdef inline Literal falsified_term(self) noexcept:
        cdef Literal term
        while self.scanned < self.propagator.assigned:
            term = self.propagator.trail[self.scanned] ^ 1
            if self.weights_left[term]:
                return term
            self.scanned += 1
        return NO_LITERAL

    cdef bint place_next_term(self) except -1:
        cdef Literal term
        while self.next_rank < self.order.size():
            self.propagator.ticks += self.next_rank % 8 == 0
            term = self.order[self.next_rank]
            self.next_rank += 1
            if self.weights_left[term] and self.propagator.values[term] == 0:
                self.placed.push_back(Placed(term, self.next_rank - 1, self.propagator.assigned))
                self.propagator.assign(term, 0)
                return True
        return False

    cdef int take_core(self, bint broke_off) except -1:
        """Charge the last core, and retract the trail from the first term that this uses up."""
        cdef uint64_t weight = UINT64_MAX
        cdef size_t position, kept = 0
        for position in range(self.cores.first_term, self.cores.terms.size()):
            weight = min(weight, self.weights_left[self.cores.terms[position]])
        for position in range(self.cores.first_term, self.cores.terms.size()):
            self.weights_left[self.cores.terms[position]] -= weight
        self.cores.cores.back().weight = weight
        self.room -= weight
        while kept + broke_off < self.placed.size() and self.weights_left[self.placed[kept].term]:
            kept += 1
        if kept < self.placed.size():
            self.next_rank = self.placed[kept].rank
            self.scanned = min(self.scanned, <size_t>self.placed[kept].trail_size)
            self.propagator.undo_to(self.placed[kept].trail_size)
            self.placed.resize(kept)
        return 0

    cdef bint would_harden(self) noexcept:
        cdef Literal term
        for term in self.order:
            if <int128_t>self.weights_left[term] > self.room:
                return True
        return False

    cdef int rank_terms(self) except -1:
        """Terms of recent cores go last, so that little is retracted after each."""
        cdef float* scores = self.scores.data()
        cdef Literal* order = self.order.data()
        cdef Literal term
        cdef size_t rank, place, moves = 0
        for term in self.order:
            if self.propagator.values[term] == 0:
                scores[term] *= 1 - SCORE_STEP
        for term in self.cores.terms:
            scores[term] += SCORE_STEP
        # The order changes little, which suits insertion. Where it changes much, later calls catch up.
        for rank in range(1, self.order.size()):
            term, place = order[rank], rank
            while place and scores[order[place - 1]] > scores[term]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = term
            moves += rank - place
            self.propagator.ticks += (rank - place + 4) // 4
            if moves > MOST_TICKS:
                break
        return 0

    cdef void backtrack(self, size_t size) noexcept:
        Bound.backtrack(self, size)
        if not self.ceiling.paused:
            self.examined = 0
