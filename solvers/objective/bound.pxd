from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.objective.ceiling cimport Ceiling
from solvers.objective.terms cimport Objective
from solvers.sat.derivations cimport Handle
from solvers.sat.propagator cimport External, Literal, Reference
from solvers.sat.sums cimport Sum, WideSummand

cdef struct Enforced:
    size_t trail_size
    Handle derivation
    int128_t slack
    vector[WideSummand] falsified
    bint in_order

cdef struct Fixing:
    int128_t coefficient
    uint32_t enforced


cdef class Bound(External):
    cdef Objective objective
    cdef Ceiling ceiling
    cdef Sum sum
    cdef vector[Enforced] stack
    cdef vector[Fixing] fixings  # by variable
    cdef vector[Literal] clause
    cdef vector[Handle] retired
    cdef readonly uint64_t lower
    cdef Handle root_rows
    cdef int128_t root_multiplier
    cdef readonly uint64_t conflicts  # of the oracle, those that it has raised or given a reason for
    cdef uint64_t last_conflict

    cdef Reference enforce(self, int128_t multiplier) except? 1
    cdef int measure(self, int128_t multiplier) except -1
    cdef int keep_if_best(self, Handle rows, int128_t multiplier, int128_t upper, int128_t slack) except -1
    cdef Reference clause_from(self, Enforced* enforced, int128_t margin) except 0
