cimport cython
from libc.stdint cimport int8_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.minsatz.bits cimport NONE
from solvers.minsatz.clauses cimport Clauses


@cython.final
cdef class Propagator:
    cdef Clauses clauses
    cdef vector[int8_t] signs
    cdef vector[int] trail, reasons
    cdef int conflict
    cdef readonly uint64_t lost
    cdef uint64_t work, overtime
    cdef vector[uint8_t] seen
    cdef vector[int] numbers  # Scratch space by variable, NONE between uses.

    cdef bint propagate(self, size_t head) noexcept
    cdef bint visit(self, int clause) noexcept
    cdef int count_open(self, int clause) noexcept
    cdef void backtrack(self, size_t size) noexcept
    cdef bint spend(self, uint64_t work) except -1
    cpdef bint is_overdue(self, uint64_t work) except -1
    cdef int explain(self, int clause, size_t start, vector[int64_t]& hints) except -1
    cdef int64_t write_refutation(
        self, ProofWriter proof, int clause, size_t start, int one, int other
    ) except -1
    cdef int list_facts(
        self, size_t start, bint consistent, vector[int64_t]& units, vector[int64_t]& lost
    ) except -1
    cdef int write_facts(self, int64_t lemma, size_t start, bint consistent) except -1

    cdef inline int value(self, int literal) noexcept:
        """1 for true, -1 for false, 0 for open."""
        cdef int sign = self.signs[abs(literal)]
        return sign if literal > 0 else -sign

    cdef inline void assign(self, int literal, int reason) noexcept:
        self.signs[abs(literal)] = 2 * (literal > 0) - 1
        self.reasons[abs(literal)] = reason
        self.trail.push_back(literal)
        self.lost += self.clauses.loss(literal)

    cdef inline bint assume(self, int literal) noexcept:
        """Make an open literal true and propagate. On False, `conflict` is a false clause."""
        self.assign(literal, NONE)
        return self.propagate(self.trail.size() - 1)
