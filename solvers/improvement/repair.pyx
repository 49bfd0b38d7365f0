"""Finds a model of the oracle's assumptions near the incumbent, in time that follows the change.

A variable that is not on the trail keeps its value in the incumbent. So decisions are needed only in the
clauses that the changes so far have broken, and most of a large formula is never visited.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport UINT64_MAX, int8_t, uint32_t, uint64_t

from solvers.improvement.incumbent cimport Incumbent
from solvers.local_search.randomness cimport below, chance
from solvers.sat.oracle cimport Answer, Effort
from solvers.sat.propagator cimport GARBAGE, HEADER_WORDS, LEARNT, Clause, Literal, Reference, literals_of

# After so many conflicts the oracle's own order of decisions is the better one.
cdef uint64_t MOST_LOCAL_CONFLICTS = 16
cdef double FORWARD_BIAS = 0.95


@cython.final
cdef class Repair:
    """Make it anew after variables are eliminated."""

    def __init__(self, Incumbent incumbent):
        self.incumbent, self.goals = incumbent, incumbent.goals
        self.oracle, self.propagator = incumbent.oracle, incumbent.propagator
        self.surcharges.resize(self.propagator.variable_count())
        self.oracle.backtrack(0)
        self.occurrence_starts.resize(self.propagator.values.size() + 1)
        self.copy_clauses()
        self.list_occurrences()

    cdef int copy_clauses(self) except -1:
        """A binary clause needs no watching here: it propagates as soon as a change breaks it."""
        cdef Reference reference = HEADER_WORDS
        cdef Clause* clause
        cdef uint32_t position
        while reference < self.propagator.arena.size() and not self.oracle.budget.stopped:
            clause = self.propagator.clause(reference)
            if clause.size > 2 and not clause.flags & (LEARNT | GARBAGE):
                self.clauses.push_back(clause.size)
                for position in range(clause.size):
                    self.clauses.push_back(literals_of(clause)[position])
                    self.occurrence_starts[self.clauses.back()] += 1
            self.oracle.budget.charge(clause.size)
            reference = self.propagator.after(reference)
        return 0

    cdef int list_occurrences(self) except -1:
        cdef size_t place = 0, position
        for position in range(1, self.occurrence_starts.size()):
            self.occurrence_starts[position] += self.occurrence_starts[position - 1]
        self.occurrences.resize(self.occurrence_starts.back())
        while place < self.clauses.size() and not self.oracle.budget.stopped:
            for position in range(place + 1, place + 1 + self.clauses[place]):
                self.occurrence_starts[self.clauses[position]] -= 1
                self.occurrences[self.occurrence_starts[self.clauses[position]]] = place
            self.oracle.budget.charge(self.clauses[place])
            place += 1 + self.clauses[place]
        return 0

    cdef Answer solve(self, size_t agreeing, uint64_t conflicts, double allowance) except *:
        """The first `agreeing` assumptions hold in the incumbent. Gives up if `loss` passes `allowance`."""
        cdef uint64_t start = self.oracle.conflicts, seen = UINT64_MAX
        cdef Answer answer
        cdef uint32_t* clause
        # Broken inequalities are not looked for, so they need a value for every variable.
        cdef bint local = self.goals.loader.inequalities is None
        self.oracle.reuse_assumptions()
        while True:
            if local and self.oracle.conflicts - start < MOST_LOCAL_CONFLICTS:
                answer = self.oracle.search(Effort(0, 0))
            else:
                self.incumbent.aim()
                answer, local = self.oracle.search(Effort(conflicts, UINT64_MAX)), False
                seen = UINT64_MAX
            if answer == Answer.UNSATISFIABLE or (answer == Answer.UNKNOWN and not local):
                self.loss = -INFINITY
                return answer
            if self.oracle.conflicts != seen:
                seen = self.oracle.conflicts
                self.forget_changes(agreeing)
            self.collect_changes()
            if self.loss > allowance:
                return Answer.UNKNOWN
            if answer == Answer.SATISFIABLE:
                return answer
            clause = self.next_broken()
            if clause == NULL:
                return Answer.SATISFIABLE
            self.propagator.ticks += 4
            self.propagator.open_level()
            self.propagator.assign(self.cheapest_mend(clause), 0)

    cdef void forget_changes(self, size_t agreeing) noexcept:
        """What the root and the agreeing assumptions imply is true in the incumbent."""
        self.collected = self.propagator.level_starts[0]
        if agreeing < self.oracle.placed_at.size():
            self.collected = self.oracle.placed_at[agreeing]
        self.changes.clear()
        self.loss = self.mended_changes = self.mended_occurrences = 0

    cdef int collect_changes(self) except -1:
        cdef Literal literal
        self.propagator.ticks += (self.propagator.assigned - self.collected) // 2
        while self.collected < self.propagator.assigned:
            literal = self.propagator.trail[self.collected]
            self.collected += 1
            if not self.incumbent.is_true(literal):
                self.changes.push_back(literal)
                self.loss += self.loss_by(literal)
        return 0

    cdef uint32_t* next_broken(self) noexcept:
        cdef Literal falsified
        cdef uint32_t* clause
        cdef size_t start
        while self.mended_changes < self.changes.size():
            falsified = self.changes[self.mended_changes] ^ 1
            start = self.occurrence_starts[falsified]
            while start + self.mended_occurrences < self.occurrence_starts[falsified + 1]:
                clause = &self.clauses[self.occurrences[start + self.mended_occurrences]]
                self.mended_occurrences += 1
                if self.is_broken(clause):
                    return clause
            self.mended_changes += 1
            self.mended_occurrences = 0
        return NULL

    cdef bint is_broken(self, uint32_t* clause) noexcept:
        """A true literal moves to the front, where the next visit finds it at once."""
        cdef int8_t* values = self.propagator.values.data()
        cdef uint32_t position
        cdef Literal literal
        for position in range(1, clause[0] + 1):
            literal = clause[position]
            if values[literal] > 0 or (values[literal] == 0 and self.incumbent.is_true(literal)):
                clause[1], clause[position] = literal, clause[1]
                self.propagator.ticks += 1 + position // 4
                return False
        self.propagator.ticks += 1 + clause[0]
        return True

    cdef Literal cheapest_mend(self, uint32_t* clause) noexcept:
        """Encoders number a gate after its inputs, so among equals a late variable passes the change on."""
        cdef uint32_t position, ties = 0
        cdef Literal literal, best = 0, latest = 0
        cdef double loss, least = INFINITY
        for position in range(1, clause[0] + 1):
            literal = clause[position]
            if self.propagator.values[literal] == 0:
                loss = self.loss_by(literal)
                if loss < least:
                    least, ties, latest = loss, 0, 0
                if loss == least:
                    ties += 1
                    latest = max(latest, literal)
                    if below(&self.incumbent.random_state, ties) == 0:
                        best = literal
        if latest > self.changes[self.mended_changes] and chance(&self.incumbent.random_state, FORWARD_BIAS):
            return latest
        return best

    cdef void commit(self) noexcept:
        """Move the incumbent to the model that `solve` has just found."""
        cdef Literal literal
        for literal in self.changes:
            self.incumbent.make_true(literal)
        self.incumbent.keep_if_best()
