"""Rows from cores, as in the implicit hitting set approach (Davies and Bacchus, 2011)."""

cimport cython
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.lp.rows cimport Rows
from solvers.objective.terms cimport Objective
from solvers.sat.oracle cimport SATISFIABLE, UNSATISFIABLE, Answer, Effort, Oracle
from solvers.sat.propagator cimport Literal

from solvers.objective.minimisation import Minimiser

cdef Effort EFFORT = Effort(conflicts=50, calm_decisions=1_000_000)
cdef double MOST_FALSITY = 0.98
cdef size_t MOST_MISSES = 10


@cython.final
cdef class CoreRows:
    cdef Objective objective
    cdef Oracle oracle
    cdef Rows rows
    cdef object minimiser
    cdef object on_model
    cdef vector[Literal] terms

    def __init__(self, Objective objective, Rows rows, on_model):
        self.objective, self.oracle, self.rows, self.on_model = objective, objective.oracle, rows, on_model
        self.minimiser = Minimiser(objective)

    def separate(self, size_t most, size_t longest):
        """Assume the terms that the point falsifies least; keep the cores that it leaves uncovered."""
        cdef Oracle oracle = self.oracle
        cdef size_t found = 0, misses = 0
        cdef Answer answer
        self.rank_terms()
        while found < most and misses < MOST_MISSES and not oracle.charge():
            oracle.assumptions = self.terms
            answer = oracle.solve(EFFORT)
            if answer == SATISFIABLE:
                self.on_model()
            if answer != UNSATISFIABLE:
                break
            self.minimiser.minimise(by_weight=False)
            if oracle.propagator.refuted:
                break
            self.leave_out_one()
            if oracle.core.size() <= longest and self.take_core():
                found += 1
            else:
                misses += 1
        oracle.backtrack(0)
        return found

    cdef int rank_terms(self) except -1:
        cdef vector[pair[double, size_t]] ranked
        cdef size_t rank
        cdef Literal term
        self.objective.tidy()
        for rank in range(self.objective.listed.size()):
            term = self.objective.listed[rank]
            if self.rows.point[term ^ 1] < MOST_FALSITY and self.oracle.propagator.values[term] == 0:
                ranked.push_back(pair[double, size_t](self.rows.point[term ^ 1], rank))
        sort(ranked.begin(), ranked.end())
        self.terms.clear()
        for rank in range(ranked.size()):
            self.terms.push_back(self.objective.listed[ranked[rank].second])
        return 0

    cdef int leave_out_one(self) except -1:
        """The last of the core's terms goes, so that the next core is another."""
        cdef size_t position
        cdef Literal term
        for position in reversed(range(self.terms.size())):
            for term in self.oracle.core:
                if term == self.terms[position]:
                    self.terms.erase(self.terms.begin() + position)
                    return 0
        return 0

    cdef bint take_core(self) except -1:
        cdef Oracle oracle = self.oracle
        cdef vector[Literal] clause
        cdef Literal term
        cdef double cover = 0
        for term in oracle.core:
            clause.push_back(term ^ 1)
            cover += self.rows.point[term ^ 1]
        if cover >= MOST_FALSITY:
            return False
        if clause.size() > 1:
            return self.rows.add_clause(clause.data(), clause.size(), oracle.core_derivation)
        oracle.keep_core()
        return True
