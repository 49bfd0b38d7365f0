cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from msformats.proof cimport ProofWriter
from solvers.budget cimport Budget

cdef struct Soft:
    int literal
    int64_t id
    uint64_t weight

cdef struct Occurrence:
    int clause
    int other  # Of a binary clause, or 0.


cdef inline size_t slot_of(int literal) noexcept:
    """A variable's two slots are adjacent, and its negation's is the first."""
    return 2 * <size_t>abs(literal) + (literal > 0)


@cython.final
cdef class Clauses:
    cdef Budget budget
    cdef ProofWriter proof
    cdef readonly bint is_loaded
    cdef readonly uint64_t lost  # By opposite soft units.
    cdef int given_variables, variables  # The second counts those that MinSAT defines too.
    cdef vector[Soft] softs  # By variable. The weight is 0 where there is none.

    cdef vector[int] literals
    cdef vector[size_t] starts
    cdef vector[int64_t] ids
    cdef int first_definition
    cdef vector[Occurrence] occurrences
    cdef vector[size_t] occurrence_starts  # By slot.

    cdef bint add_given(self, Formula formula, bint minsat) except -1
    cdef bint add_definitions(self, Formula formula) except -1
    cdef bint index_occurrences(self) except -1
    cdef bint must_stop(self, size_t done) except -1
    cdef int add_clause(self, const int* literals, int length, int64_t clause_id) except -1
    cdef int64_t harden(self, const int* literals, int length, int64_t clause_id) except -1
    cdef int add_soft(self, int literal, int64_t clause_id, uint64_t weight) except -1

    cdef inline int length(self, int clause) noexcept:
        return self.starts[clause + 1] - self.starts[clause]

    cdef inline uint64_t loss(self, int literal) noexcept:
        """The weight that is lost by making the literal true."""
        cdef const Soft* soft = &self.softs[abs(literal)]
        return soft.weight if soft.literal == -literal else 0
