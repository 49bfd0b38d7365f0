"""Collects all the cores that one pass of propagation over the assumptions runs into.

Placing thousands of assumptions costs far more than explaining one conflict. So after a conflict the
pass skips the assumption at fault and goes on, and the cores are minimised and paid for afterwards.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.objective.terms cimport Objective
from solvers.sat.oracle cimport UNSATISFIABLE, Effort, Oracle
from solvers.sat.propagator cimport Literal

cdef Effort PROPAGATION_ONLY = Effort(conflicts=0, calm_decisions=0)
cdef size_t ASSUMPTIONS_A_CORE = 10

cdef struct Core:
    vector[Literal] terms
    Handle derivation


@cython.final
cdef class Harvest:
    cdef Objective objective
    cdef Oracle oracle
    cdef vector[Core] cores

    def __init__(self, Objective objective):
        self.objective = objective
        self.oracle = objective.oracle

    def gather(self):
        """Start from the core that the oracle has just found."""
        cdef Oracle oracle = self.oracle
        while not oracle.propagator.refuted:
            oracle.propagator.derivations.hold(oracle.core_derivation)
            self.cores.push_back(Core(oracle.core, oracle.core_derivation))
            if self.cores.size() * ASSUMPTIONS_A_CORE > oracle.assumptions.size() or oracle.budget.stopped:
                break
            oracle.assumptions.erase(oracle.assumptions.begin() + oracle.placed.size())
            if oracle.solve(PROPAGATION_ONLY) != UNSATISFIABLE:
                break
        reverse(self.cores.begin(), self.cores.end())

    def next_core(self, uint64_t least_weight):
        """Give the oracle back the next core whose terms all still have this weight, if there is one."""
        cdef Literal literal
        while not self.cores.empty():
            self.oracle.propagator.derivations.release(self.oracle.core_derivation)
            self.oracle.core.swap(self.cores.back().terms)
            self.oracle.core_derivation = self.cores.back().derivation
            self.cores.pop_back()
            for literal in self.oracle.core:
                if self.objective.term(literal).weight < least_weight:
                    break
            else:
                return True
        return False
