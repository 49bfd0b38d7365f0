"""Bounded variable elimination with subsumption (Eén and Biere, 2005), on the oracle's hard clauses.

A resolvent is a lemma with two hints, and dropping a clause needs no proof. The clauses that were
dropped with a variable are kept, to give it a value in each model.
"""

cimport cython
from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport (
    GARBAGE,
    HEADER_WORDS,
    LEARNT,
    NO_LITERAL,
    Clause,
    Literal,
    Propagator,
    Reference,
    literals_of,
)

cdef enum:
    ROUNDS = 4
    MOST_PAIRS = 400
    LONGEST_RESOLVENT = 24
    LONGEST_SUBSUMPTION_SCAN = 300


@cython.final
cdef class Eliminator:
    def __init__(self, Oracle oracle):
        self.oracle = oracle
        self.propagator = oracle.propagator

    cdef int simplify(self, vector[uint8_t]& removable, uint64_t ticks) except -1:
        """Eliminate what pays among the `removable` variables, for about so long."""
        cdef Propagator propagator = self.propagator
        cdef size_t before
        self.limit = propagator.ticks + ticks
        self.oracle.backtrack(0)
        self.marks.assign(propagator.values.size(), False)
        self.is_eliminated.resize(propagator.variable_count())
        for _ in range(ROUNDS):
            propagator.settle()
            if propagator.refuted or not self.may_go_on():
                break
            propagator.sweep()
            before = self.eliminated.size()
            self.list_occurrences()
            self.subsume_queued()
            self.eliminate_cheapest_first(removable)
            self.finish_round(before)
            if self.eliminated.size() == before:
                break
        return 0

    cdef bint may_go_on(self) except -1:
        self.oracle.charge()
        return self.propagator.ticks < self.limit and not self.oracle.budget.stopped

    cdef int list_occurrences(self) except -1:
        cdef Reference reference = HEADER_WORDS
        self.occurrences.resize(self.propagator.values.size())
        while reference < self.propagator.arena.size():
            if not self.propagator.clause(reference).flags & LEARNT:
                self.enlist(reference)
            reference = self.propagator.after(reference)
        return 0

    cdef int enlist(self, Reference reference) except -1:
        cdef Clause* clause = self.propagator.clause(reference)
        cdef size_t position
        for position in range(clause.size):
            self.occurrences[literals_of(clause)[position]].push_back(reference)
        self.queue.push_back(reference)
        self.propagator.ticks += clause.size
        return 0

    cdef int finish_round(self, size_t first_new) except -1:
        """Drop the learnt clauses on eliminated variables, and set those so that no search decides them."""
        cdef Propagator propagator = self.propagator
        cdef Reference reference = HEADER_WORDS
        cdef Clause* clause
        cdef size_t position
        cdef vector[Literal] unit
        self.occurrences.clear()
        self.queue.clear()
        while reference < propagator.arena.size():
            clause = propagator.clause(reference)
            for position in range(clause.size):
                if self.is_eliminated[literals_of(clause)[position] >> 1]:
                    clause.flags |= GARBAGE
            reference = propagator.after(reference)
        propagator.sweep()
        for position in range(first_new, self.eliminated.size()):
            propagator.assign(self.eliminated[position], 0)
        for position in range(self.units.size()):
            unit.assign(1, self.units[position].first)
            propagator.add_clause(unit, self.units[position].second)
        self.units.clear()
        return propagator.settle()

    cdef int subsume_queued(self) except -1:
        cdef Reference reference
        while not self.queue.empty() and self.may_go_on():
            reference = self.queue.back()
            self.queue.pop_back()
            if not self.propagator.clause(reference).flags & GARBAGE:
                self.subsume_with(reference)
        return 0

    cdef int subsume_with(self, Reference reference) except -1:
        """Drop the clauses that contain this one, and shorten those that do but for one sign."""
        cdef Clause* clause = self.propagator.clause(reference)
        cdef Literal literal, rarest = literals_of(clause)[0], flipped
        cdef uint32_t position, matches, size = clause.size
        cdef Reference other
        cdef vector[pair[Reference, Literal]] shortenable
        for position in range(size):
            if self.frequency(literals_of(clause)[position]) < self.frequency(rarest):
                rarest = literals_of(clause)[position]
        if self.frequency(rarest) > LONGEST_SUBSUMPTION_SCAN:
            return 0
        self.mark(reference, True)
        for literal in (rarest, rarest ^ 1):
            for other in self.occurrences[literal]:
                clause = self.propagator.clause(other)
                self.propagator.ticks += 1
                if other == reference or clause.size < size or clause.flags & GARBAGE:
                    continue
                matches, flipped = 0, NO_LITERAL
                for position in range(clause.size):
                    matches += self.marks[literals_of(clause)[position]]
                    if self.marks[literals_of(clause)[position] ^ 1]:
                        flipped = literals_of(clause)[position]
                if matches == size:
                    clause.flags |= GARBAGE
                elif matches == size - 1 and flipped != <Literal>NO_LITERAL:
                    shortenable.push_back(pair[Reference, Literal](other, flipped))
        for position in range(shortenable.size()):
            other = shortenable[position].first
            if not self.propagator.clause(other).flags & GARBAGE:
                self.add_resolvent(reference, other, shortenable[position].second ^ 1)
                self.propagator.clause(other).flags |= GARBAGE
        self.mark(reference, False)
        return 0

    cdef int eliminate_cheapest_first(self, vector[uint8_t]& removable) except -1:
        cdef vector[pair[uint64_t, Literal]] order
        cdef size_t position
        cdef Literal literal
        for position in range(removable.size()):
            literal = 2 * position
            if removable[position] and self.propagator.values[literal] == 0:
                order.push_back(pair[uint64_t, Literal](self.pairs(literal), literal))
        sort(order.begin(), order.end())
        for position in range(order.size()):
            if not self.may_go_on():
                break
            if self.pays(order[position].second):
                self.eliminate(order[position].second)
                self.subsume_queued()
        return 0

    cdef bint pays(self, Literal pivot) except -1:
        """Whether the resolvents on this variable are short, and no more than its clauses."""
        cdef Reference first, second
        cdef int size, allowed
        self.drop_garbage(self.occurrences[pivot])
        self.drop_garbage(self.occurrences[pivot ^ 1])
        # A unit that waits for the end of the round is in no occurrence list, so its variable must stay.
        if self.pairs(pivot) > MOST_PAIRS or self.in_unit.count(pivot >> 1):
            return False
        allowed = self.frequency(pivot)
        for first in self.occurrences[pivot]:
            self.mark(first, True)
            for second in self.occurrences[pivot ^ 1]:
                size = self.resolvent_size(first, second, pivot)
                allowed -= size > 0
                if size > LONGEST_RESOLVENT:
                    allowed = -1
            self.mark(first, False)
            if allowed < 0:
                return False
        return True

    cdef int eliminate(self, Literal pivot) except -1:
        cdef Reference first, second
        cdef Clause* clause
        for first in self.occurrences[pivot]:
            self.mark(first, True)
            for second in self.occurrences[pivot ^ 1]:
                if self.resolvent_size(first, second, pivot):
                    self.add_resolvent(first, second, pivot)
            self.mark(first, False)
            clause = self.propagator.clause(first)
            self.dropped.insert(self.dropped.end(), literals_of(clause), literals_of(clause) + clause.size)
            self.dropped.push_back(clause.size)
            self.dropped.push_back(pivot)
            clause.flags |= GARBAGE
        for second in self.occurrences[pivot ^ 1]:
            self.propagator.clause(second).flags |= GARBAGE
        self.eliminated.push_back(pivot ^ 1)
        self.is_eliminated[pivot >> 1] = True
        return 0

    cdef int resolvent_size(self, Reference marked, Reference other, Literal pivot) noexcept:
        """0 for a tautology. The first clause holds the pivot, and its literals are marked."""
        cdef Clause* clause = self.propagator.clause(other)
        cdef int size = self.propagator.clause(marked).size - 1
        cdef size_t position
        cdef Literal literal
        self.propagator.ticks += 1 + clause.size // 2
        for position in range(clause.size):
            literal = literals_of(clause)[position]
            if literal != pivot ^ 1:
                if self.marks[literal ^ 1]:
                    return 0
                size += not self.marks[literal]
        return size

    cdef int add_resolvent(self, Reference marked, Reference other, Literal pivot) except -1:
        cdef Propagator propagator = self.propagator
        cdef Reference reference
        cdef Clause* clause
        cdef Literal literal
        cdef size_t position
        propagator.begin_trace()
        for reference in (marked, other):
            clause = propagator.clause(reference)
            propagator.hints.push_back(clause.derivation)
            for position in range(clause.size):
                literal = literals_of(clause)[position]
                if literal >> 1 != pivot >> 1 and not propagator.traced[literal >> 1]:
                    propagator.conclude(literal)
        propagator.ticks += 20
        if propagator.conclusion.size() > 1:
            return self.enlist(propagator.store(propagator.conclusion, propagator.traced_lemma(), 0))
        self.units.push_back(pair[Literal, Handle](propagator.conclusion[0], propagator.traced_lemma()))
        self.in_unit.insert(propagator.conclusion[0] >> 1)
        return 0

    cdef void mark(self, Reference reference, bint value) noexcept:
        cdef Clause* clause = self.propagator.clause(reference)
        cdef size_t position
        for position in range(clause.size):
            self.marks[literals_of(clause)[position]] = value

    cdef int drop_garbage(self, vector[Reference]& references) except -1:
        cdef Reference reference
        cdef size_t kept = 0
        for reference in references:
            if not self.propagator.clause(reference).flags & GARBAGE:
                references[kept] = reference
                kept += 1
        references.resize(kept)
        return 0

    cdef void complete(self, vector[int8_t]& values) noexcept:
        """In a copy of a model, flip each eliminated variable that a dropped clause needs, last first."""
        cdef size_t end = self.dropped.size(), start, position
        cdef Literal pivot
        while end:
            pivot = self.dropped[end - 1]
            start = end - 2 - self.dropped[end - 2]
            for position in range(start, end - 2):
                if values[self.dropped[position]] > 0:
                    break
            else:
                values[pivot], values[pivot ^ 1] = 1, -1
            end = start
