"""Clauses, a trail and unit propagation with two watched literals, and the hints that explain it.

Everything that derives a clause goes through `trace`, which lists reasons in the order that the
checker walks them.
"""

cimport cython
from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memmove
from libcpp.vector cimport vector

from solvers.cores.derivations cimport Derivations, Handle

cdef size_t MOST_ARENA_WORDS = (<size_t>1 << 31) - 1


@cython.final
cdef class Propagator:
    def __init__(self, Derivations derivations):
        self.derivations = derivations
        self.arena.resize(HEADER_WORDS)

    cdef Literal new_variable(self, int name) except? 0:
        """Add the certificate's variable `name`, and return its positive literal."""
        self.names.push_back(name)
        cdef size_t count = self.names.size()
        self.watches.resize(2 * count)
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
        self.watches[literals[0]].push_back(Watch(literals[1], tagged))
        self.watches[literals[1]].push_back(Watch(literals[0], tagged))
        return 0

    cdef int settle(self) except -1:
        """Propagate at the root, and pass what follows on to the certificate as facts."""
        if self.refuted:
            return 0
        cdef size_t position, start = self.assigned
        cdef Reference conflict = self.propagate()
        for position in range(start, self.assigned):
            self.derivations.fact(self.clause(self.assignments[self.trail[position] >> 1].reason).derivation)
        if conflict:
            self.derivations.fact(self.clause(conflict).derivation)
            self.refuted = True
        return 0

    cdef Reference propagate(self) except? 1:
        """Propagate to a fixed point and return 0, or return a clause that is false."""
        cdef int8_t* values = self.values.data()
        cdef uint32_t* arena = self.arena.data()
        cdef Reference conflict = 0
        cdef Literal falsified, other
        cdef Watch watch
        cdef Watch *read
        cdef Watch *kept
        cdef Watch *end
        cdef vector[Watch]* watches
        cdef Clause* clause
        cdef Literal* literals
        cdef uint32_t position
        cdef uint64_t ticks = 0
        while self.propagated < self.assigned and not conflict:
            falsified = self.trail[self.propagated] ^ 1
            self.propagated += 1
            watches = &self.watches[falsified]
            read = kept = watches.data()
            end = read + watches.size()
            ticks += 3 + watches.size() // 4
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
                        self.watches[literals[1]].push_back(Watch(other, watch.tagged))
                        kept -= 1
                        continue
                if values[other] < 0:
                    conflict = watch.tagged >> 1
                    break
                self.assign(other, watch.tagged >> 1)
            if kept != read:
                memmove(kept, read, (end - read) * sizeof(Watch))
                watches.erase(watches.end() - (read - kept), watches.end())
        self.ticks += ticks
        return conflict

    cdef void undo_to(self, size_t size) noexcept:
        cdef size_t position
        cdef int8_t* values = self.values.data()
        cdef Literal* trail = self.trail.data()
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
        for index in range(self.watches.size()):
            self.watches[index].clear()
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

    cdef int trace(self, Reference reference) except -1:
        """Add as hints the reasons behind a clause, then the clause. Decisions join the conclusion."""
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
                if not assignment.reason:
                    self.conclude(literal)
                    continue
                self.traced[literal >> 1] = True
                self.traced_variables.push_back(literal >> 1)
                self.visits.push_back(Visit(assignment.reason, 0))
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
