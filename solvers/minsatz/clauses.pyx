"""The formula as the checker has it: hard clauses, and weighted literals, at most one for a variable.

A true soft literal is *gained*; a false one is *lost* and costs its weight. The paper works on the soft
clauses of MinSAT themselves. Here each stands behind the variable that the checker defines for it, so MinSAT
and MaxSAT with soft units are one problem.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, int64_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from msformats.proof cimport ProofWriter
from solvers.budget cimport Budget
from solvers.minsatz.steps cimport write_fold, write_lemma

cdef enum:
    CLAUSES_BETWEEN_POLLS = 1 << 14


def lightest_long_clause(Formula formula):
    """The least weight of a soft clause of two or more literals."""
    cdef size_t index
    cdef uint64_t lightest = UINT64_MAX
    for index in range(formula.size()):
        if 0 < formula.weights[index] < lightest and formula.length(index) > 1:
            if not formula.is_tautology(index):
                lightest = formula.weights[index]
    return float("inf") if lightest == UINT64_MAX else lightest


@cython.final
cdef class Clauses:
    def __init__(self, Formula formula, bint minsat, Budget budget, ProofWriter proof):
        """A longer soft clause of MaxSAT must be heavy. `is_loaded` stays false if the budget ends first."""
        self.budget, self.proof = budget, proof
        self.variables = self.given_variables = formula.variables
        self.softs.resize(self.variables + 1)
        self.starts.push_back(0)
        self.is_loaded = (
            self.add_given(formula, minsat)
            and (not minsat or self.add_definitions(formula))
            and self.index_occurrences()
        )
        budget.charge(self.literals.size() + self.variables)

    cdef bint must_stop(self, size_t done) except -1:
        return (done + 1) % CLAUSES_BETWEEN_POLLS == 0 and self.budget.poll()

    cdef bint add_given(self, Formula formula, bint minsat) except -1:
        cdef size_t index
        cdef int length, sign = -1 if minsat else 1
        cdef const int* literals
        for index in range(formula.size()):
            if self.must_stop(index):
                return False
            if formula.weights[index] == 0 or formula.is_tautology(index):
                continue
            literals, length = formula.first(index), formula.length(index)
            if formula.is_hard(index):
                self.add_clause(literals, length, index + 1)
            elif length == 1:
                self.add_soft(sign * literals[0], index + 1, formula.weights[index])
            elif length > 1 and not minsat:
                self.add_clause(literals, length, self.harden(literals, length, index + 1))
        self.first_definition = self.ids.size()
        return True

    cdef int add_clause(self, const int* literals, int length, int64_t clause_id) except -1:
        cdef int index
        for index in range(length):
            self.literals.push_back(literals[index])
        self.starts.push_back(self.literals.size())
        self.ids.push_back(clause_id)
        return 0

    cdef int64_t harden(self, const int* literals, int length, int64_t clause_id) except -1:
        cdef vector[int64_t] hints
        hints.push_back(clause_id)
        return write_lemma(self.proof, literals, length, hints) if self.proof is not None else 0

    cdef int add_soft(self, int literal, int64_t clause_id, uint64_t weight) except -1:
        """Fold equal units, and cancel opposite ones."""
        cdef Soft* soft = &self.softs[abs(literal)]
        cdef uint64_t common = min(weight, soft.weight)
        if soft.weight and soft.literal == literal:
            if self.proof is not None:
                write_fold(self.proof, soft.id, clause_id)
            soft.weight += weight
            return 0
        if common and self.proof is not None:
            self.proof.step("core", common, self.proof.cited(soft.id), self.proof.cited(clause_id), 0)
        self.lost += common
        soft.weight -= common
        if weight > common:
            soft[0] = Soft(literal, clause_id, weight - common)
        return 0

    cdef bint add_definitions(self, Formula formula) except -1:
        """Give each longer soft clause of MinSAT its variable and its clauses, as the checker does."""
        cdef size_t index
        cdef int position, length
        cdef int64_t clause_id = formula.size() + 1
        cdef vector[int] clause
        for index in range(formula.size()):
            if self.must_stop(index):
                return False
            length = formula.length(index)
            if formula.is_hard(index) or length < 2:
                continue
            self.variables += 1
            self.softs.push_back(Soft(-self.variables, index + 1, formula.weights[index]))
            if formula.weights[index]:
                clause.assign(formula.first(index), formula.first(index) + length)
                clause.push_back(-self.variables)
                self.add_clause(clause.data(), length + 1, clause_id)
                for position in range(length):
                    clause[0], clause[1] = self.variables, -formula.first(index)[position]
                    self.add_clause(clause.data(), 2, clause_id + 1 + position)
            clause_id += 1 + length
        return True

    cdef bint index_occurrences(self) except -1:
        cdef size_t position, slot
        cdef int clause, other
        self.occurrence_starts.resize(2 * self.variables + 4)
        for position in range(self.literals.size()):
            if self.must_stop(position):
                return False
            self.occurrence_starts[slot_of(self.literals[position]) + 2] += 1
        for slot in range(1, self.occurrence_starts.size()):
            self.occurrence_starts[slot] += self.occurrence_starts[slot - 1]
        self.occurrences.resize(self.literals.size())
        for clause in range(<int>self.ids.size()):
            if self.must_stop(clause):
                return False
            for position in range(self.starts[clause], self.starts[clause + 1]):
                slot, other = slot_of(self.literals[position]) + 1, 0
                if self.length(clause) == 2:
                    other = self.literals[2 * self.starts[clause] + 1 - position]
                self.occurrences[self.occurrence_starts[slot]] = Occurrence(clause, other)
                self.occurrence_starts[slot] += 1
        return True
