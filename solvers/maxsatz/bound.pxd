cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from solvers.maxsatz.graph cimport Graph
from solvers.maxsatz.residual cimport Residual
from solvers.maxsatz.rules cimport Rules

cdef enum:
    GAP_CLASSES = 64


cdef struct Odds:
    # How a stage of the bound has fared at nodes with about the same gap.
    uint64_t offered, tried, pruned


@cython.final
cdef class Bound:
    cdef Residual formula
    cdef Graph graph
    cdef readonly Rules rules
    cdef int longest_probe_cycle
    cdef bint likelier_sign_first, cycles_at_nodes, cycles_at_root

    # The weight of the subsets set aside at this node.
    cdef uint64_t underestimate
    cdef size_t next_unit
    # For the trail position of each unit clause, its place in the graph's list of units.
    cdef vector[size_t] unit_ranks
    # The literals that a probe has implied without a conflict.
    cdef vector[uint8_t] harmless
    cdef vector[int] hardened
    cdef double mean_weight
    cdef Odds probing_odds[GAP_CLASSES]
    cdef Odds chaining_odds[GAP_CLASSES]

    cdef vector[int] subset, causes
    cdef vector[uint8_t] is_cause
    cdef vector[int64_t] hints
    # The size of the subset's longest clause, and the least trail position that it depends on.
    cdef int widest, earliest

    cpdef bint prunes(self, bint at_root) except -1
    cdef bint harden(self) except -1
    cdef bint propagate_units(self) except -1
    cdef bint restart_units(self) except -1
    cdef Odds* odds_if_fair(self, Odds* table, uint64_t one_in) noexcept
    cdef int first_sign(self, int literal) noexcept
    cdef bint chain_probes(self) except -1
    cdef bint refute_by_chain(self) except -1
    cdef int collect_probe(self, int literal, int conflict, int base) except -1
    cdef void start_subset(self) noexcept
    cdef bint probe_variables(self) except -1
    cdef bint probe_variable(self, int literal) except -1
    cdef int probe(self, int literal) except -2
    cdef bint resolves_cycle(self, int conflict) except -1
    cdef int collect(self, int conflict) except -1
    cdef uint64_t close_subset(self) noexcept
    cdef int set_aside(self, uint64_t weight) except -1
    cdef void resume_before_subset(self) noexcept

    cdef inline bint is_reached(self) noexcept:
        return self.formula.is_refuted() or self.underestimate >= self.formula.upper - self.formula.lower
