"""Clauses, a trail and unit propagation with two watched literals, and the hints that explain it.

Everything that derives a clause goes through `trace`, which lists reasons in the order that the
checker walks them.
"""

cimport cython
from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memmove
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Derivations, Handle
from solvers.sat.watches cimport Watch, Watches, WatchList


cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept nogil


cdef size_t MOST_ARENA_WORDS = (<size_t>1 << 31) - 1


cdef class External:
    """A propagator from outside. It implies literals and raises conflicts, and explains itself when asked.

    A conflict or an explanation is a clause from `Propagator.explanation`. Its derivation is one hint
    that refutes the clause's negation: a clause, an inequality, or a step that is not yet written.
    """

    def __init__(self, Propagator propagator):
        if propagator.external_count == HEADER_WORDS - 1:
            raise AssertionError("the propagator has no tag left for another external")
        self.propagator = propagator
        propagator.externals.append(self)
        self.tag = propagator.external_count = len(propagator.externals)

    cdef Reference propagate(self) except? 1:
        """Cheap reasoning, whenever the clauses are at their fixed point. Return a conflict or 0."""
        return 0

    cdef Reference examine(self) except? 1:
        """Dear reasoning, before each decision and each model. Return a conflict or 0."""
        return 0

    cdef Reference explain(self, Literal literal) except 0:
        """A clause of this literal, which `imply` set, and of literals that were false before it."""
        raise NotImplementedError

    cdef void backtrack(self, size_t size) noexcept:
        """The trail is about to be cut to this size."""

    cdef Literal suggest(self) except? 0:
        """An open literal to decide, or NO_LITERAL."""
        return NO_LITERAL

    cdef void imply(self, Literal literal) noexcept:
        self.propagator.assign(literal, self.tag)


@cython.final
cdef class Propagator:
    def __init__(self, Derivations derivations):
        self.derivations = derivations
        self.watches = Watches()
        self.externals = []
        self.arena.resize(HEADER_WORDS)

    cdef int reserve(self, size_t variables, size_t clauses, size_t literals) except -1:
        """Growing an array holds it twice for a moment. Room that stays unused is never touched."""
        self.arena.reserve(min(2 * (HEADER_WORDS * clauses + literals), MOST_ARENA_WORDS))
        self.watches.lists.reserve(4 * variables)
        self.assignments.reserve(2 * variables)
        self.names.reserve(2 * variables)
        self.trail.reserve(2 * variables)
        return 0

    cdef Literal new_variable(self, int name) except? 0:
        """Add the certificate's variable `name`, and return its positive literal."""
        self.names.push_back(name)
        cdef size_t count = self.names.size()
        self.watches.lists.resize(2 * count)
        self.values.resize(2 * count)
        self.assignments.resize(count)
        self.trail.resize(count)
        self.traced.resize(count)
        return 2 * (count - 1)

    cdef int add_clause(self, vector[Literal]& literals, Handle derivation) except -1:
        """Add a clause at the root, taking over one hold on its derivation. Call `settle` afterwards."""
        cdef Literal literal
        self.open_literals.clear()
        for literal in literals:
            if self.values[literal] > 0 or self.refuted:
                return self.derivations.release(derivation)
            if self.values[literal] == 0:
                self.open_literals.push_back(literal)
        if self.refuted:
            return self.derivations.release(derivation)
        if self.open_literals.size() > 1:
            return self.watch(
                self.store(
                    self.open_literals,
                    derivation,
                    SHORTENED if self.open_literals.size() < literals.size() else 0,
                )
            )
        if self.open_literals.empty():
            self.refuted = True
        else:
            self.assign(self.open_literals[0], 0)
        self.derivations.fact(derivation)
        return self.derivations.release(derivation)

    cdef Reference store(self, vector[Literal]& literals, Handle derivation, uint8_t flags) except 0:
        cdef Reference reference = self.arena.size()
        if reference + HEADER_WORDS + literals.size() > MOST_ARENA_WORDS:
            raise MemoryError
        self.arena.resize(reference + HEADER_WORDS + literals.size())
        cdef Clause* clause = self.clause(reference)
        clause[0] = Clause(literals.size(), derivation, 2, 0, 0, flags)
        memcpy(literals_of(clause), literals.data(), literals.size() * sizeof(Literal))
        return reference

    cdef int watch(self, Reference reference) except -1:
        cdef Clause* clause = self.clause(reference)
        cdef Literal* literals = literals_of(clause)
        cdef uint32_t tagged = 2 * reference + (clause.size == 2)
        self.watches.add(literals[0], Watch(literals[1], tagged))
        self.watches.add(literals[1], Watch(literals[0], tagged))
        return 0

    cdef int settle(self) except -1:
        """Propagate at the root, and pass what follows on to the certificate as facts."""
        if self.refuted:
            return 0
        cdef size_t start = self.assigned
        return self.record_facts(start, self.propagate())

    cdef int record_facts(self, size_t start, Reference conflict) except -1:
        """Tell the certificate of the root's trail from this place on, and of its conflict if any."""
        cdef size_t position
        cdef Reference reason
        for position in range(start, self.assigned):
            reason = self.reason_of(self.trail[position] >> 1)
            self.derivations.fact(self.clause(reason).derivation)
        if conflict:
            self.derivations.fact(self.clause(conflict).derivation)
            self.refuted = True
        return 0

    cdef Reference propagate(self) except? 1:
        """Propagate to a fixed point and return 0, or return a clause that is false."""
        cdef Reference conflict = self.propagate_clauses()
        cdef size_t index = 0
        while not conflict and index < self.external_count:
            conflict = self.external(index).propagate()
            index += 1
            if not conflict and self.propagated < self.assigned:
                conflict, index = self.propagate_clauses(), 0
        return conflict

    cdef Reference propagate_clauses(self) except? 1:
        cdef int8_t* values = self.values.data()
        cdef uint32_t* arena = self.arena.data()
        cdef Reference conflict = 0
        cdef Literal falsified, other
        cdef Watch watch
        cdef Watch *read
        cdef Watch *kept
        cdef Watch *end
        cdef WatchList* watches
        cdef Clause* clause
        cdef Literal* literals
        cdef uint32_t position
        cdef uint64_t ticks = 0
        while self.propagated < self.assigned and not conflict:
            falsified = self.trail[self.propagated] ^ 1
            self.propagated += 1
            watches = &self.watches.lists[falsified]
            read = kept = watches.items
            end = read + watches.size
            ticks += 3 + watches.size // 4
            while read != end:
                watch = kept[0] = read[0]
                read += 1
                kept += 1
                if values[watch.blocker] > 0:
                    continue
                other = watch.blocker
                if not watch.tagged & 1:
                    ticks += 2
                    clause = <Clause*>(arena + (watch.tagged >> 1))
                    literals = literals_of(clause)
                    other = literals[0] ^ literals[1] ^ falsified
                    kept[-1].blocker = other
                    if values[other] > 0:
                        continue
                    position = find_unfalsified(clause, values)
                    if position:
                        if values[literals[position]] > 0:
                            kept[-1].blocker = literals[position]
                            continue
                        literals[0], literals[1] = other, literals[position]
                        literals[position] = falsified
                        self.watches.add(literals[1], Watch(other, watch.tagged))
                        kept -= 1
                        continue
                if values[other] < 0:
                    conflict = watch.tagged >> 1
                    break
                self.assign(other, watch.tagged >> 1)
                prefetch(self.watches.lists[other ^ 1].items)
            if kept != read:
                memmove(kept, read, (end - read) * sizeof(Watch))
                watches.size -= read - kept
        self.ticks += ticks
        return conflict

    cdef Reference explanation(self, vector[Literal]& literals, Handle derivation) except 0:
        """Keep an external's clause, unwatched, until the next sweep. Takes over a hold on the derivation."""
        self.explanation_words += HEADER_WORDS + literals.size()
        self.ticks += 4 + literals.size()
        return self.store(literals, derivation, LEARNT | GARBAGE | SHORTENED)

    cdef Reference ask_for_reason(self, uint32_t variable) except 0:
        cdef External external = self.external(self.assignments[variable].reason - 1)
        self.assignments[variable].reason = external.explain(2 * variable + (self.values[2 * variable] < 0))
        return self.assignments[variable].reason

    cdef void undo_to(self, size_t size) noexcept:
        cdef size_t position
        cdef int8_t* values = self.values.data()
        cdef Literal* trail = self.trail.data()
        for position in range(self.external_count):
            self.external(position).backtrack(size)
        for position in range(size, self.assigned):
            values[trail[position]] = values[trail[position] ^ 1] = 0
        self.assigned = size
        self.propagated = min(self.propagated, size)

    cdef int sweep(self) except -1:
        """At the settled root: drop garbage, satisfied clauses and false literals, and watch anew."""
        cdef Reference reference = HEADER_WORDS, kept = HEADER_WORDS, following
        cdef Clause header
        cdef Literal* source
        cdef Literal* target
        cdef uint32_t position, size
        cdef size_t index
        while reference < self.arena.size():
            header, following = self.clause(reference)[0], self.after(reference)
            source, target = literals_of(self.clause(reference)), literals_of(self.clause(kept))
            size = 0
            for position in range(header.size):
                if self.values[source[position]] > 0:
                    header.flags |= GARBAGE
                elif self.values[source[position]] == 0:
                    target[size] = source[position]
                    size += 1
            if header.flags & GARBAGE:
                self.derivations.release(header.derivation)
            else:
                if size < header.size:
                    header.size, header.search_from = size, 2
                    header.flags |= SHORTENED
                self.clause(kept)[0] = header
                kept = self.after(kept)
            reference = following
        self.arena.resize(kept)
        self.explanation_words = 0
        for index in range(self.watches.lists.size()):
            self.watches.lists[index].size = 0
        # Binary clauses go first in each list: they propagate without a visit to the arena.
        for index in range(2):
            reference = HEADER_WORDS
            while reference < kept:
                if (self.clause(reference).size == 2) == (index == 0):
                    self.watch(reference)
                reference = self.after(reference)
        self.ticks += kept // 2
        return 0

    cdef int begin_trace(self) except -1:
        cdef uint32_t variable
        for variable in self.traced_variables:
            self.traced[variable] = False
        self.traced_variables.clear()
        self.hints.clear()
        self.conclusion.clear()
        return 0

    cdef int conclude(self, Literal literal) except -1:
        """Put a literal in the lemma being traced. The trace stops at it."""
        self.traced[literal >> 1] = True
        self.traced_variables.push_back(literal >> 1)
        self.conclusion.push_back(literal)
        return 0

    cdef int trace(self, Reference reference, uint32_t floor=0) except -1:
        """Add as hints the reasons behind a clause, then the clause.

        Decisions join the conclusion, and so do the literals of levels below `floor`.
        """
        cdef Visit* visit
        cdef Clause* clause
        cdef Literal literal
        cdef Assignment assignment
        self.visits.push_back(Visit(reference, 0))
        while not self.visits.empty():
            visit = &self.visits.back()
            clause = self.clause(visit.clause)
            while visit.position < clause.size:
                literal = literals_of(clause)[visit.position]
                visit.position += 1
                if self.traced[literal >> 1] or self.values[literal] > 0:
                    continue
                assignment = self.assignments[literal >> 1]
                if assignment.level == 0:
                    continue
                if not assignment.reason or assignment.level < floor:
                    self.conclude(literal)
                    continue
                self.traced[literal >> 1] = True
                self.traced_variables.push_back(literal >> 1)
                self.visits.push_back(Visit(self.reason_of(literal >> 1), 0))
                break
            else:
                self.hints.push_back(clause.derivation)
                self.ticks += 2 + clause.size // 4
                self.visits.pop_back()
        return 0

    cdef Handle traced_lemma(self) except? 0:
        cdef Literal literal
        self.named_literals.clear()
        for literal in self.conclusion:
            self.named_literals.push_back(self.name_of(literal))
        return self.derivations.lemma(self.named_literals, self.hints)


cdef inline uint32_t find_unfalsified(Clause* clause, int8_t* values) noexcept:
    """The place of an unwatched literal that is not false, or 0. Resumes where it last ended (Gent, 2013)."""
    cdef Literal* literals = literals_of(clause)
    cdef uint32_t position
    for position in range(clause.search_from, clause.size):
        if values[literals[position]] >= 0:
            clause.search_from = position
            return position
    for position in range(2, clause.search_from):
        if values[literals[position]] >= 0:
            clause.search_from = position
            return position
    return 0
