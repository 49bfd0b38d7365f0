"""Writes the proof of a search without scopes, so that the bounds of components add up.

A scope closes only at the upper bound of the whole formula, so it cannot say what one component costs.
Here each branch gets its own copy of the soft clauses by `split`, and derives the clause "not this path"
with the weight that is still lacking. Two such clauses give their parent's, and the root's is empty.
The proof is several times longer than with scopes.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.minsatz.bits cimport NONE
from solvers.minsatz.clauses cimport Soft
from solvers.minsatz.component cimport Component
from solvers.minsatz.log cimport Log
from solvers.minsatz.propagator cimport Propagator
from solvers.minsatz.steps cimport write_fold, write_hints, write_lemma


@cython.final
cdef class ConditionalLog(Log):
    cdef size_t root
    cdef vector[int] path
    cdef vector[vector[int64_t]] other_copies  # By depth: `soft_ids` for the second branch.
    cdef vector[int64_t] refutations  # By depth: the clause "not this path" so far, or 0.
    cdef vector[int64_t] first_refutations  # By depth: that of the first branch.

    def __init__(self, Component component, ProofWriter proof):
        super().__init__(component, proof)
        self.has_scopes = False

    cdef int decide(self, size_t start, bint consistent) except -1:
        cdef int label, literal = self.propagator.trail[start]
        cdef int64_t first
        cdef Soft soft
        if self.path.empty():
            self.root = start
        self.other_copies.push_back(self.soft_ids)
        for label in range(<int>self.soft_ids.size()):
            soft = self.component.softs[label]
            if self.soft_ids[label] and abs(soft.literal) != abs(literal):
                first = self.write_split(self.soft_ids[label], abs(literal), soft.weight)
                self.soft_ids[label] = first + (literal > 0)
                self.other_copies.back()[label] = first + (literal < 0)
        self.path.push_back(literal)
        self.refutations.push_back(0)
        self.first_refutations.push_back(0)
        return self.write_losses(consistent)

    cdef int flip(self, size_t start, bint consistent) except -1:
        cdef size_t depth = self.path.size() - 1
        self.path[depth] = -self.path[depth]
        self.first_refutations[depth], self.refutations[depth] = self.refutations[depth], 0
        self.soft_ids.swap(self.other_copies[depth])
        return self.write_losses(consistent)

    cdef int merge(self, uint64_t lacking) except -1:
        self.hints.assign(1, self.first_refutations.back())
        self.hints.push_back(self.refutations.back())
        self.path.pop_back()
        self.other_copies.pop_back()
        self.refutations.pop_back()
        self.first_refutations.pop_back()
        return self.write_core(lacking)

    cdef int write_losses(self, bint consistent) except -1:
        """Move the weight of the vertices just lost to "not this path", and forget those now assigned."""
        cdef Propagator propagator = self.propagator
        cdef int label, reason, literal
        cdef vector[int] negations
        cdef Soft soft
        if not consistent:
            for literal in self.path:
                negations.push_back(-literal)
            self.hints.clear()
            propagator.explain(propagator.conflict, self.root, self.hints)
            self.refutations[self.path.size() - 1] = write_lemma(
                self.proof, negations.data(), negations.size(), self.hints
            )
            return 0
        for label in range(<int>self.soft_ids.size()):
            soft = self.component.softs[label]
            if self.soft_ids[label] and propagator.value(soft.literal) < 0:
                self.hints.clear()
                reason = propagator.reasons[abs(soft.literal)]
                if reason != NONE:
                    propagator.explain(reason, self.root, self.hints)
                self.hints.push_back(self.soft_ids[label])
                self.write_core(soft.weight)
            if propagator.value(soft.literal):
                self.soft_ids[label] = 0
        return 0

    cdef int64_t write_split(self, int64_t clause, int variable, uint64_t weight) except -1:
        """Returns the id of the half with the variable. That with its negation is the next."""
        cdef int64_t first = self.proof.begin_adding("split", 2)
        self.proof.number(weight)
        self.proof.number(variable)
        self.proof.cite(clause)
        self.proof.end_line()
        return first

    cdef int64_t write_clique(self, int count, uint64_t weight) except -1:
        """What `amo` does, one vertex at a time, since the copies have more than one open literal."""
        cdef int index, earlier, literal
        cdef int64_t first, disjunction = self.soft_ids[self.listed[0]]
        if self.path.empty():
            return Log.write_clique(self, count, weight)
        for index in range(1, count):
            literal = self.component.softs[self.listed[index]].literal
            first = self.write_split(disjunction, abs(literal), weight)
            disjunction = first + (literal < 0)
            self.hints.assign(1, self.soft_ids[self.listed[index]])
            for earlier in range(index):
                self.hints.push_back(self.edge(self.listed[index], self.listed[earlier]))
            self.hints.push_back(first + (literal > 0))
            self.write_core(weight)
        return disjunction

    cdef int write_core(self, uint64_t weight) except -1:
        """The hints refute the path: add the weight to its clause."""
        cdef int literal
        cdef int64_t clause
        if self.path.empty():
            return Log.write_core(self, weight)
        clause = self.proof.begin_adding("imply", 1)
        self.proof.number(weight)
        for literal in self.path:
            self.proof.literal(-literal)
        self.proof.number(0)
        write_hints(self.proof, self.hints)
        if self.refutations.back() == 0:
            self.refutations[self.path.size() - 1] = clause
            return 0
        return write_fold(self.proof, self.refutations.back(), clause)
