"""The local cores of one look-ahead: terms that cannot all hold while some reasons stay false.

Each is a hard clause, of its negated terms and its reasons. It becomes a lemma only if the node is
pruned or a term is hardened.
"""

cimport cython
from libc.stdint cimport uint32_t

from solvers.sat.derivations cimport Handle
from solvers.sat.propagator cimport (
    NO_LITERAL,
    Literal,
    Propagator,
    Reference,
)
from solvers.sat.sums cimport Sum


@cython.final
cdef class LocalCores:
    def __init__(self, Propagator propagator):
        self.propagator = propagator

    cdef void clear(self) noexcept:
        self.cores.clear()
        self.terms.clear()
        self.reasons.clear()
        self.hints.clear()

    cdef int trace(self, Reference reference, Literal falsified) except -1:
        """Add the core behind a conflict, or behind the reason of a `falsified` term.

        The look-ahead has the last level: its decisions are the terms, and what lies below are the reasons.
        """
        cdef Propagator propagator = self.propagator
        cdef uint32_t level = propagator.level_starts.size()
        cdef Literal literal
        propagator.begin_trace()
        self.first_term = self.terms.size()
        if falsified != <Literal>NO_LITERAL:
            propagator.conclude(falsified ^ 1)
        propagator.trace(reference, level)
        for literal in propagator.conclusion:
            if propagator.assignments[literal >> 1].level == level:
                self.terms.push_back(literal ^ 1)
            else:
                self.reasons.push_back(literal)
        self.hints.insert(self.hints.end(), propagator.hints.begin(), propagator.hints.end())
        self.cores.push_back(LocalCore(self.terms.size(), self.reasons.size(), self.hints.size(), 0))
        return 0

    cdef int add_to(self, Sum sum) except -1:
        """Add each core's clause times its weight. Call `release` once the sum has been used."""
        cdef Propagator propagator = self.propagator
        cdef LocalCore core, before = LocalCore(0, 0, 0, 0)
        cdef size_t position
        cdef Literal literal
        for core in self.cores:
            propagator.begin_trace()
            for position in range(before.terms_end, core.terms_end):
                propagator.conclusion.push_back(self.terms[position] ^ 1)
            for position in range(before.reasons_end, core.reasons_end):
                propagator.conclusion.push_back(self.reasons[position])
            for position in range(before.hints_end, core.hints_end):
                propagator.hints.push_back(self.hints[position])
            for literal in propagator.conclusion:
                sum.add_summand(literal, core.weight)
            sum.constant += core.weight
            self.lemmas.push_back(propagator.traced_lemma())
            sum.cite(self.lemmas.back(), core.weight)
            propagator.ticks += 8 + propagator.conclusion.size()
            before = core
        return 0

    cdef int release(self) except -1:
        cdef Handle lemma
        for lemma in self.lemmas:
            self.propagator.derivations.release(lemma)
        self.lemmas.clear()
        return 0
