from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Weight
from mschecker.kernel.store cimport Clause, Store
from mschecker.kernel.words cimport Steps

# With no clause, a hint is a probe's bracket: `id` is the probed literal, or 0 for the closing one.
cdef struct Hint:
    Clause* clause
    uint64_t id
    Weight weight  # Before the step.

cdef struct SavedWeight:
    Clause* clause
    Weight weight
    uint32_t level

cdef struct Scope:
    uint64_t first_id
    size_t assumption_count
    size_t fact_count
    size_t saved_count
    Weight lower


cdef class State(Steps):
    cdef Store store
    cdef Weight lower_bound, upper_bound
    cdef Weight best_cost  # Of a model. Only a cutoff puts UB below it.
    cdef uint8_t* is_true  # By literal.
    cdef uint64_t covered  # The highest variable that `is_true` has room for.
    cdef vector[Literal] trail  # The facts in order, and during a walk what it has derived.
    cdef uint64_t retractions
    cdef vector[Literal] assumptions
    cdef vector[SavedWeight] saved
    cdef vector[Scope] scopes
    cdef vector[Hint] hints  # Of the step being replayed.

    cdef int cover(self, uint64_t variables) except -1
    cdef int add(self, vector[Literal]& clause, Weight weight) except -1
    cdef int new_id(self) except -1
    cdef int read_hint(self, Hint* hint) except -1
    cdef Hint* read_next_hint(self) except NULL
    cdef int read_hints(self, bint probes, bint soft) except -1
    cdef int open_literals(self, Clause* clause, vector[Literal]& literals, Literal without) except -1
    cdef int set_weight(self, Clause* clause, Weight weight) except -1
    cdef int pay(self, Hint* hint, Weight weight) except -1
    cdef int pay_all(self, Weight weight) except -1
    cdef int pay_each_once(self, Weight weight) except -1
    cdef int require_heavy(self) except -1
    cdef int require_exclusive(self, const Literal* literals, size_t size) except -1
    cdef bint make_true(self, Literal literal) except -1
    cdef int retract(self, size_t fact_count) except -1
    cdef bint walk(self, Hint* hint, Hint* end) except -1
    cdef bint probe(self, Hint* opening, Hint* closing) except -1
    cdef bint refute(self, vector[Literal]& conclusion) except -1
    cdef int open_scope(self, vector[Literal]& assumptions) except -1
    cdef int close_scope(self, vector[Literal]& negations) except -1
