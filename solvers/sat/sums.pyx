"""Adds up inequalities in exact integers, just as the checker will when it meets the step.

The caller keeps every number below 2^126.
"""

cimport cython
from libc.stdint cimport int8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.sat.derivations cimport GIVEN, SUM, Handle, append_wide
from solvers.sat.inequalities cimport Inequality, Summand
from solvers.sat.propagator cimport Literal, Propagator


@cython.final
cdef class Sum:
    def __init__(self, Propagator propagator):
        self.propagator = propagator

    cdef int clear(self) except -1:
        cdef uint32_t variable
        for variable in self.variables:
            self.coefficients[variable], self.is_listed[variable] = 0, False
        self.coefficients.resize(self.propagator.variable_count())
        self.is_listed.resize(self.propagator.variable_count())
        self.variables.clear()
        self.premises.clear()
        self.multiplier_words.clear()
        self.axiom_words.clear()
        self.constant = 0
        return 0

    cdef int cite(self, Handle premise, int128_t multiplier) except -1:
        """Name a premise whose summands and degree the caller adds."""
        self.premises.push_back(premise)
        return append_wide(self.multiplier_words, multiplier)

    cdef int add(self, Inequality* inequality, int128_t multiplier) except -1:
        cdef Summand summand
        for summand in inequality.summands:
            self.add_summand(summand.literal, multiplier * <int128_t>summand.coefficient)
        self.constant += multiplier * inequality.degree
        self.propagator.ticks += 4 + inequality.summands.size() // 2
        return self.cite(inequality.derivation, multiplier)

    cdef int add_axiom(self, Literal literal, int128_t multiplier) except -1:
        """Add a multiple of "the literal is at least 0"."""
        append_wide(self.axiom_words, multiplier)
        self.axiom_words.push_back(self.propagator.name_of(literal))
        return self.add_summand(literal, multiplier)

    cdef int normalise(self) except -1:
        """Set `summands` and `degree`: positive coefficients, with the facts applied."""
        cdef uint32_t variable
        cdef WideSummand summand
        cdef int8_t value
        self.summands.clear()
        self.degree = self.constant
        for variable in self.variables:
            summand.coefficient, summand.literal = self.coefficients[variable], 2 * variable
            if summand.coefficient < 0:
                summand.coefficient, summand.literal = -summand.coefficient, 2 * variable + 1
                self.degree += summand.coefficient
            value = self.propagator.root_value(summand.literal)
            if value > 0:
                self.degree -= summand.coefficient
            elif value == 0 and summand.coefficient:
                self.summands.push_back(summand)
        self.propagator.ticks += self.variables.size()
        return 0

    cdef int round_into(self, Inequality* stored, int128_t divisor) except -1:
        """Divide and saturate the normalised sum. The quotients must fit in 64 bits."""
        cdef WideSummand summand
        cdef int128_t quotient
        stored.summands.clear()
        stored.degree = (self.degree + divisor - 1) // divisor if self.degree > 0 else 0
        if stored.degree:
            for summand in self.summands:
                quotient = (summand.coefficient + divisor - 1) // divisor
                stored.summands.push_back(Summand(summand.literal, <uint64_t>min(quotient, stored.degree)))
        return 0

    cdef Handle derivation(self, int128_t divisor) except? 0:
        """The step, as yet unwritten.

        Facts that come before it is written change its stored form. That only strengthens it as a hint,
        or as a premise of a sum without a divisor. Any other use needs it written at once.
        """
        cdef vector[uint32_t] words
        if self.propagator.derivations.proof is None:
            return GIVEN
        words.reserve(4 + self.multiplier_words.size() + self.axiom_words.size())
        append_wide(words, divisor)
        words.insert(words.end(), self.multiplier_words.begin(), self.multiplier_words.end())
        words.insert(words.end(), self.axiom_words.begin(), self.axiom_words.end())
        return self.propagator.derivations.step(SUM, words.data(), words.size(), self.premises)
