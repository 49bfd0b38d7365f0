"""The way from a formula's soft clauses into the objective."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.objective.terms cimport Objective
from solvers.sat.loading cimport Loader
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Literal, Propagator


@cython.final
cdef class Instance:
    cdef readonly Loader loader
    cdef Formula formula
    cdef bint minsat
    cdef Objective objective
    cdef Oracle oracle
    cdef Propagator propagator
    cdef vector[uint32_t] soft_clauses

    def __init__(self, Formula formula, bint minsat, Objective objective):
        self.loader = Loader(formula, objective.oracle)
        self.formula = formula
        self.minsat = minsat
        self.objective = objective
        self.oracle = objective.oracle
        self.propagator = objective.propagator

    def load(self):
        """Give the oracle the hard constraints and the objective the soft ones. A stop cuts this short."""
        with self.oracle.budget.unlimited():
            self.load_all()

    cdef load_all(self):
        cdef size_t index
        if not self.loader.load(self.minsat):
            return
        for index in range(self.formula.size()):
            if not self.formula.is_hard(index):
                self.soft_clauses.push_back(index)
        if self.minsat:
            self.load_minsat()
        else:
            self.load_maxsat()

    cdef int load_maxsat(self) except -1:
        cdef size_t index
        for index in self.soft_clauses:
            if self.formula.weights[index] and self.formula.length(index):
                if not self.loader.translate(index):
                    break
                if not self.formula.is_tautology(index):
                    self.objective.add_clause(self.loader.literals, self.formula.weights[index], index + 1)
        return 0

    cdef int load_minsat(self) except -1:
        """The checker has defined a variable for each longer clause: any of its literals makes that true."""
        cdef size_t index, position
        cdef int name = self.formula.variables + 1
        cdef int64_t definition = self.formula.size() + 1
        cdef Literal satisfied
        cdef vector[Literal] implication = [0, 0]
        for index in self.soft_clauses:
            if not self.loader.translate(index):
                break
            if self.loader.literals.empty():
                continue
            satisfied = self.loader.literals[0]
            if self.loader.literals.size() > 1:
                satisfied = self.oracle.new_variable(name)
                for position in range(self.loader.literals.size()):
                    implication[0], implication[1] = satisfied, self.loader.literals[position] ^ 1
                    self.propagator.add_clause(
                        implication, self.propagator.derivations.given(definition + 1 + position)
                    )
                name += 1
                definition += 1 + self.loader.literals.size()
            if self.formula.weights[index]:
                self.objective.add_term(satisfied ^ 1, self.formula.weights[index], index + 1)
        return self.propagator.settle()

    def cost(self):
        """The cost of the model on the oracle's trail."""
        cdef uint64_t cost = 0
        cdef size_t index
        cdef int position
        cdef Literal literal
        cdef bint satisfied
        for index in self.soft_clauses:
            satisfied = False
            for position in range(self.formula.length(index)):
                literal = self.loader.literal_of(self.formula.first(index)[position])
                satisfied |= self.propagator.values[literal] > 0
            if satisfied == self.minsat:
                cost += self.formula.weights[index]
        self.propagator.ticks += self.soft_clauses.size()
        return cost
