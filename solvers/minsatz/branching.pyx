"""Chooses the variable to branch on.

The paper takes the most frequent one. This takes the one whose two values both decide most, as a product, so
that neither branch is left large.
"""

cimport cython
from libc.stdint cimport int8_t
from libc.stdlib cimport abs

from solvers.minsatz.clauses cimport Clauses, Occurrence, slot_of
from solvers.minsatz.component cimport Component


@cython.final
cdef class Branching:
    def __init__(self, Component component):
        cdef int variable
        self.propagator, self.mean_weight = component.propagator, component.mean_weight()
        for variable in component.variables:
            if variable <= self.propagator.clauses.given_variables:
                self.add_option(variable)
                self.add_option(-variable)
        self.options.push_back(Option(0, 0, self.implications.size(), self.long_clauses.size()))

    cdef int add_option(self, int literal) except -1:
        cdef Clauses clauses = self.propagator.clauses
        cdef size_t position, slot = slot_of(-literal)
        cdef Occurrence occurrence
        cdef double loss = clauses.loss(literal)
        self.options.push_back(Option(literal, loss, self.implications.size(), self.long_clauses.size()))
        for position in range(clauses.occurrence_starts[slot], clauses.occurrence_starts[slot + 1]):
            occurrence = clauses.occurrences[position]
            if occurrence.other:
                loss = clauses.loss(occurrence.other)
                self.implications.push_back(
                    Implication(abs(occurrence.other), loss if loss else self.mean_weight / 2)
                )
            elif occurrence.clause < clauses.first_definition:
                self.long_clauses.push_back(occurrence.clause)
        return 0

    cdef int choose(self) noexcept:
        """The literal to try first, which is the one that loses less. 0 if all variables are assigned."""
        cdef size_t index
        cdef int variable, choice = 0
        cdef double positive, negative, score, best = -1
        for index in range(0, self.options.size() - 1, 2):
            variable = self.options[index].literal
            if self.propagator.signs[variable]:
                continue
            positive, negative = self.effect(&self.options[index]), self.effect(&self.options[index + 1])
            score = positive * negative + (positive + negative) * self.mean_weight
            if score > best:
                best, choice = score, variable if positive < negative else -variable
        self.propagator.work += self.implications.size() // 4 + self.long_clauses.size()
        return choice

    cdef double effect(self, const Option* option) noexcept:
        """Weighs what the literal loses at once, and the hard clauses that it shortens."""
        cdef const int8_t* signs = self.propagator.signs.data()
        cdef const Implication* implications = self.implications.data()
        cdef size_t index
        cdef double effect = option.loss
        for index in range(option.first_implication, option[1].first_implication):
            # 1 for an open variable and else 0, without a branch.
            effect += implications[index].worth * (~signs[implications[index].variable] & 1)
        for index in range(option.first_long_clause, option[1].first_long_clause):
            effect += self.mean_weight / 4 * (self.propagator.count_open(self.long_clauses[index]) > 0)
        return effect
