"""Unit propagation on the hard clauses, which the paper applies at each node. It sums the weight lost.

The clauses never change, so it walks plain lists of occurrences. These do not move as watches do: the same
decisions always give the same trail, and a paused search is resumed by repeating them.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.minsatz.bits cimport NONE
from solvers.minsatz.clauses cimport Clauses, Occurrence, slot_of
from solvers.minsatz.steps cimport write_lemma, write_list

# The work allowed after the budget has ended, to reach a first model and the root's bound.
cdef uint64_t MOST_OVERTIME = 1_000_000


cdef inline void mark(Propagator self, int clause, bint seen) noexcept:
    cdef size_t position
    for position in range(self.clauses.starts[clause], self.clauses.starts[clause + 1]):
        self.seen[abs(self.clauses.literals[position])] = seen


@cython.final
cdef class Propagator:
    def __init__(self, Clauses clauses):
        self.clauses = clauses
        self.signs.resize(clauses.variables + 1)
        self.reasons.resize(clauses.variables + 1)
        self.seen.resize(clauses.variables + 1)
        self.numbers.resize(clauses.variables + 1, NONE)
        self.trail.reserve(clauses.variables)

    cdef bint propagate(self, size_t head) noexcept:
        cdef const size_t* starts = self.clauses.occurrence_starts.data()
        cdef size_t slot, position
        cdef Occurrence occurrence
        while head < self.trail.size():
            slot = slot_of(-self.trail[head])
            head += 1
            self.work += 1 + starts[slot + 1] - starts[slot]
            for position in range(starts[slot], starts[slot + 1]):
                occurrence = self.clauses.occurrences[position]
                if occurrence.other == 0 or self.value(occurrence.other) < 0:
                    if not self.visit(occurrence.clause):
                        return False
                elif self.value(occurrence.other) == 0:
                    self.assign(occurrence.other, occurrence.clause)
        return True

    cdef bint visit(self, int clause) noexcept:
        """Assign the clause's last literal if it has just one. Returns False if it has none."""
        cdef const int* literals = self.clauses.literals.data()
        cdef size_t position
        cdef int value, last = 0
        for position in range(self.clauses.starts[clause], self.clauses.starts[clause + 1]):
            value = self.value(literals[position])
            if value > 0 or (value == 0 and last):
                return True
            if value == 0:
                last = literals[position]
        if last:
            self.assign(last, clause)
        else:
            self.conflict = clause
        return last != 0

    cdef int count_open(self, int clause) noexcept:
        """The count of open literals, or 0 if the clause is satisfied."""
        cdef size_t position
        cdef int value, count = 0
        for position in range(self.clauses.starts[clause], self.clauses.starts[clause + 1]):
            value = self.value(self.clauses.literals[position])
            if value > 0:
                return 0
            count += value == 0
        return count

    cdef void backtrack(self, size_t size) noexcept:
        while self.trail.size() > size:
            self.signs[abs(self.trail.back())] = 0
            self.lost -= self.clauses.loss(self.trail.back())
            self.trail.pop_back()

    cdef bint spend(self, uint64_t work) except -1:
        """Charge this work and that of propagation to the budget, and tell whether it has ended."""
        work, self.work = work + self.work, 0
        return self.clauses.budget.charge(work)

    cpdef bint is_overdue(self, uint64_t work) except -1:
        """As `spend`, but tell whether the overtime is used up too."""
        cdef uint64_t whole = work + self.work
        # Past its end, each charge to the budget would be a poll.
        if self.overtime or self.spend(work):
            self.overtime, self.work = self.overtime + whole, 0
        return self.overtime > MOST_OVERTIME

    cdef int explain(self, int clause, size_t start, vector[int64_t]& hints) except -1:
        """Append the reasons on the trail from `start` that the clause depends on, and then the clause."""
        cdef size_t index
        cdef int variable
        cdef vector[int] causes
        causes.push_back(clause)
        mark(self, clause, True)
        for index in range(self.trail.size(), start, -1):
            variable = abs(self.trail[index - 1])
            if self.seen[variable] and self.reasons[variable] != NONE and self.reasons[variable] != clause:
                causes.push_back(self.reasons[variable])
                mark(self, causes.back(), True)
        while causes.size():
            hints.push_back(self.clauses.ids[causes.back()])
            mark(self, causes.back(), False)
            causes.pop_back()
        return 0

    cdef int64_t write_refutation(
        self, ProofWriter proof, int clause, size_t start, int one, int other
    ) except -1:
        """Write the lemma (¬one ∨ ¬other), where the two were assumed from `start` and led to the clause."""
        cdef vector[int64_t] hints
        cdef int[2] lemma = [-one, -other]
        self.explain(clause, start, hints)
        return write_lemma(proof, lemma, 1 if one == other else 2, hints)

    cdef int list_facts(
        self, size_t start, bint consistent, vector[int64_t]& units, vector[int64_t]& lost
    ) except -1:
        """Append the ids of the trail's reasons from `start`, and of the soft literals that it loses."""
        cdef size_t index
        cdef int variable
        for index in range(start, self.trail.size()):
            variable = abs(self.trail[index])
            if self.reasons[variable] != NONE:
                units.push_back(self.clauses.ids[self.reasons[variable]])
            if consistent and self.clauses.loss(self.trail[index]):
                lost.push_back(self.clauses.softs[variable].id)
        if not consistent:
            units.push_back(self.clauses.ids[self.conflict])
        return 0

    def settle(self, assumptions):
        """Assign all that holds at the root, failed soft literals too. Returns False on a conflict."""
        cdef Clauses clauses = self.clauses
        cdef int literal, clause, variable
        cdef size_t start
        cdef int64_t lemma = 0
        cdef bint consistent = True
        for literal in assumptions:
            if self.value(literal) < 0:
                return False
            if self.value(literal) == 0:
                self.assign(literal, NONE)
        for clause in range(<int>clauses.ids.size()):
            if consistent and clauses.length(clause) == 1:
                consistent = self.visit(clause)
        consistent = consistent and self.propagate(0)
        self.write_facts(0, 0, consistent)
        for variable in range(1, clauses.variables + 1):
            if not consistent or self.spend(1):
                break
            if clauses.softs[variable].weight == 0 or self.signs[variable]:
                continue
            literal, start = clauses.softs[variable].literal, self.trail.size()
            if self.assume(literal):
                self.backtrack(start)
                continue
            if clauses.proof is not None:
                lemma = self.write_refutation(clauses.proof, self.conflict, start, literal, literal)
            self.backtrack(start)
            consistent = self.assume(-literal)
            self.write_facts(lemma, start, consistent)
        return consistent

    cdef int write_facts(self, int64_t lemma, size_t start, bint consistent) except -1:
        """Log the root's trail from `start`, which the unit `lemma` may have begun."""
        cdef vector[int64_t] units, lost
        if self.clauses.proof is None:
            return 0
        if lemma:
            units.push_back(lemma)
        self.list_facts(start, consistent, units, lost)
        write_list(self.clauses.proof, "unit", units)
        return write_list(self.clauses.proof, "false", lost)

    def plain_model(self):
        """The assigned values, with every open soft literal gained and all else false."""
        cdef int variable, literal
        cdef bytearray bits = bytearray(b"0" * self.clauses.given_variables)
        for variable in range(1, self.clauses.given_variables + 1):
            literal = self.value(variable) if self.value(variable) else self.clauses.softs[variable].literal
            if literal > 0:
                bits[variable - 1] = c"1"
        return bits
