"""Picks the variable to split a cube on, and guesses how the search below divides between its signs.

The variable is the one with the most weight in short open clauses, as in the searches themselves. The
guess only orders and sizes the cubes: a bad one costs time, never correctness.
"""

cimport cython
from libc.math cimport ldexp, pow
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula

# A sign that forces k literals keeps about k to this power of the work.
cdef double FORCING_EXPONENT = -0.87


cdef inline size_t slot(int literal) noexcept:
    return 2 * <size_t>abs(literal) + (literal > 0)


@cython.final
cdef class Lookahead:
    cdef Formula formula
    cdef bint minsat
    cdef double hard_weight
    cdef vector[vector[int]] hard_occurrences
    cdef vector[int] hard_units
    cdef vector[char] is_true
    cdef vector[int] trail
    cdef vector[double] scores, unit_weights

    def __init__(self, Formula formula, bint minsat):
        cdef size_t index, softs = 0
        cdef int literal
        cdef double total = 0
        self.formula, self.minsat = formula, minsat
        self.is_true.resize(slot(formula.variables) + 1)
        self.hard_occurrences.resize(self.is_true.size())
        for index in range(formula.size()):
            if not formula.is_hard(index):
                total += formula.weights[index]
                softs += 1
            elif formula.length(index) == 1:
                self.hard_units.push_back(formula.first(index)[0])
            else:
                for literal in formula.first(index)[:formula.length(index)]:
                    self.hard_occurrences[slot(literal)].push_back(index)
        self.hard_weight = total / softs if total else 1

    def branch(self, cube):
        """A literal, and the fraction of the work in which it is true. 0 if nothing is left to decide."""
        cdef int literal
        self.backtrack(0)
        for literal in list(self.hard_units) + list(cube):
            if not self.propagate(literal):
                return 0, 0.0
        self.score_literals()
        literal = self.best_variable()
        if literal == 0:
            return 0, 0.0
        cdef double positive = self.share_by_forcing(literal), negative = self.share_by_forcing(-literal)
        if positive == negative == 1:
            positive, negative = self.share_by_weight(literal), self.share_by_weight(-literal)
        return literal, positive / (positive + negative) if positive else 0.0

    cdef void backtrack(self, size_t size) noexcept:
        while self.trail.size() > size:
            self.is_true[slot(self.trail.back())] = False
            self.trail.pop_back()

    cdef int count_open(self, size_t index, int* last_open) noexcept:
        """How many literals of the clause are unassigned, or -1 if it is satisfied."""
        cdef int literal, count = 0
        for literal in self.formula.first(index)[:self.formula.length(index)]:
            if self.is_true[slot(literal)]:
                return -1
            if not self.is_true[slot(-literal)]:
                last_open[0] = literal
                count += 1
        return count

    cdef bint propagate(self, int literal) except -1:
        """Make the literal true with all that the hard clauses force. False on a conflict."""
        cdef size_t head = self.trail.size()
        cdef int index, count, forced = 0
        if self.is_true[slot(literal)] or self.is_true[slot(-literal)]:
            return self.is_true[slot(literal)]
        self.is_true[slot(literal)] = True
        self.trail.push_back(literal)
        while head < self.trail.size():
            for index in self.hard_occurrences[slot(-self.trail[head])]:
                count = self.count_open(index, &forced)
                if count == 0:
                    return False
                if count == 1:
                    self.is_true[slot(forced)] = True
                    self.trail.push_back(forced)
            head += 1
        return True

    cdef int score_literals(self) except -1:
        """A literal scores for each open clause that it helps. Binary clauses count most."""
        cdef size_t index
        cdef int literal, count, sign
        cdef double weight
        self.scores.assign(self.is_true.size(), 0)
        self.unit_weights.assign(self.is_true.size(), 0)
        for index in range(self.formula.size()):
            count = self.count_open(index, &literal)
            if count <= 0:
                continue
            weight, sign = self.hard_weight, 1
            if not self.formula.is_hard(index):
                weight, sign = self.formula.weights[index], 1 - 2 * self.minsat
            if count == 1:
                self.unit_weights[slot(sign * literal)] += weight
            weight = ldexp(weight, -2 if count == 1 else 4 - 2 * min(count, 100))
            for literal in self.formula.first(index)[:self.formula.length(index)]:
                self.scores[slot(sign * literal)] += weight
        return 0

    cdef int best_variable(self) noexcept:
        cdef int variable, best = 0
        cdef double positive, negative, score, best_score = 0
        for variable in range(1, self.formula.variables + 1):
            if self.is_true[slot(variable)] or self.is_true[slot(-variable)]:
                continue
            positive, negative = self.scores[slot(variable)], self.scores[slot(-variable)]
            score = positive * negative + self.hard_weight * (positive + negative)
            if score > best_score:
                best, best_score = variable, score
        return best

    cdef double share_by_forcing(self, int literal) except -1:
        """The work left once the literal is true, on no particular scale."""
        cdef size_t size = self.trail.size()
        cdef double work = 0
        if self.propagate(literal):
            work = pow(self.trail.size() - size, FORCING_EXPONENT)
        self.backtrack(size)
        return work

    cdef double share_by_weight(self, int literal) noexcept:
        """The sign that loses less weight is pruned later."""
        return pow(self.hard_weight + self.scores[slot(literal)] + 2 * self.unit_weights[slot(literal)], 2)
