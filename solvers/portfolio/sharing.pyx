"""Passes root facts and short lemmas from each prover to the others.

Each prover has a certificate of its own, so the receiver must derive what it is told. Knowing what to
look for, it often can in a few conflicts; what it cannot is dropped.
"""

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.set cimport set as ordered_set
from libcpp.vector cimport vector

from solvers.sat.loading cimport Loader
from solvers.sat.oracle cimport UNSATISFIABLE, Effort, Oracle
from solvers.sat.propagator cimport HEADER_WORDS, LEARNT, Clause, Literal, Propagator, Reference, literals_of

cdef Effort EFFORT = Effort(conflicts=10, calm_decisions=10)
cdef size_t LONGEST = 3
cdef size_t MOST_CLAUSES = 200_000


@cython.final
cdef class Noticeboard:
    """The provers load one formula, so they number its variables alike."""

    cdef ordered_set[vector[Literal]] known
    cdef vector[vector[Literal]] clauses
    cdef vector[int] authors
    cdef vector[size_t] read_up_to  # by prover
    cdef vector[Literal] clause

    def post(self, int prover, Loader loader):
        cdef Propagator propagator = loader.propagator
        cdef Reference reference = HEADER_WORDS
        cdef Clause* clause
        cdef size_t position
        for position in range(propagator.assigned):
            if not propagator.root_value(propagator.trail[position]):
                break
            self.clause.assign(1, propagator.trail[position])
            self.post_clause(prover, loader)
        while reference < propagator.arena.size():
            clause = propagator.clause(reference)
            if clause.flags & LEARNT and 0 < clause.size <= LONGEST:
                self.clause.assign(literals_of(clause), literals_of(clause) + clause.size)
                self.post_clause(prover, loader)
            reference = propagator.after(reference)

    cdef int post_clause(self, int prover, Loader loader) except -1:
        if self.clauses.size() < MOST_CLAUSES and concerns(loader, self.clause):
            sort(self.clause.begin(), self.clause.end())
            if self.known.insert(self.clause).second:
                self.clauses.push_back(self.clause)
                self.authors.push_back(prover)
        return 0

    def read(self, int prover, Loader loader, uint64_t ticks):
        """Derive what the others have posted since, for about so long. Return how many it could."""
        cdef Oracle oracle = loader.oracle
        cdef uint64_t limit = oracle.propagator.ticks + ticks
        cdef size_t index, derived = 0
        self.read_up_to.resize(max(self.read_up_to.size(), <size_t>prover + 1))
        while self.read_up_to[prover] < self.clauses.size() and oracle.propagator.ticks < limit:
            if oracle.propagator.refuted or oracle.budget.stopped:
                break
            index = self.read_up_to[prover]
            self.read_up_to[prover] += 1
            if self.authors[index] != prover and concerns(loader, self.clauses[index]):
                derived += derive(oracle, self.clauses[index])
        return derived


cdef bint concerns(Loader loader, vector[Literal]& clause) noexcept:
    """Whether its variables are the formula's, and are not eliminated there."""
    cdef Literal literal
    cdef vector[uint8_t]* is_eliminated = &loader.eliminator.is_eliminated
    for literal in clause:
        if literal >> 1 >= loader.variable_count:
            return False
        if literal >> 1 < is_eliminated.size() and is_eliminated[0][literal >> 1]:
            return False
    return True


cdef bint derive(Oracle oracle, vector[Literal]& clause) except -1:
    cdef Literal literal
    oracle.assumptions.clear()
    for literal in clause:
        if oracle.propagator.root_value(literal) > 0:
            return False
        oracle.assumptions.push_back(literal ^ 1)
    cdef bint derived = oracle.solve(EFFORT) == UNSATISFIABLE and not oracle.propagator.refuted
    oracle.backtrack(0)
    if derived:
        oracle.keep_core()
    return derived
