"""The inequality "cheaper than the best model", propagated as it is, with no encoding of the weights."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from msformats.formula cimport int128_t
from msformats.proof cimport ProofWriter
from solvers.objective.terms cimport Objective
from solvers.sat.inequalities cimport Inequalities, Inequality, Summand
from solvers.sat.propagator cimport Literal
from solvers.sat.sums cimport Sum, WideSummand


@cython.final
cdef class Ceiling(Inequalities):
    def __init__(self, Objective objective):
        super().__init__(objective.propagator)
        self.objective = objective
        self.sum = Sum(self.propagator)

    cpdef int lower_to(self, uint64_t upper) except -1:
        """`upper` must be the certificate's UB, and above the objective's `lower`."""
        cdef Objective objective = self.objective
        cdef ProofWriter proof = objective.proof
        cdef Inequality stored
        cdef Literal literal
        cdef WideSummand summand
        objective.oracle.backtrack(0)
        self.propagator.settle()
        self.clear()
        objective.tidy()
        self.sum.clear()
        self.propagator.derivations.write_facts()
        cdef int64_t id = proof.begin_adding("objective", 1)
        for literal in objective.listed:
            proof.cite(objective.term(literal).id)
            self.sum.add_summand(literal, objective.weight_of(literal))
            self.sum.constant += objective.weight_of(literal)
        proof.end_list()
        self.sum.constant -= upper - 1 - objective.lower
        self.sum.normalise()
        self.terms.clear()
        self.total = 0
        for summand in self.sum.summands:
            self.terms.push_back(Summand(summand.literal, <uint64_t>summand.coefficient))
            self.total += summand.coefficient
        self.allowance = self.total - self.sum.degree
        self.upper = upper
        self.versions += 1
        self.sum.round_into(&stored, 1)
        stored.derivation = self.propagator.derivations.adopted(id)
        self.add(stored)
        return self.propagator.settle()

    cdef int add_to(self, Sum sum, int128_t multiplier) except -1:
        """Add it with the terms' whole weights, which saturation may have cut. It must bind."""
        cdef Inequality* stored = &self.inequalities[0]
        cdef Summand term
        sum.add(stored, multiplier)
        for term in self.terms:
            # The heaviest come first.
            if <int128_t>term.coefficient <= stored.degree:
                break
            sum.add_axiom(term.literal, multiplier * (<int128_t>term.coefficient - stored.degree))
        return 0

    cdef int128_t room(self) noexcept:
        """The weight that may yet become false. It must bind."""
        cdef int128_t room = self.allowance
        cdef Summand term
        for term in self.tallies[0].falsified:
            room -= self.objective.weight_of(term.literal)
        return room
