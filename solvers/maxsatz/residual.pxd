cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.budget cimport Budget
from solvers.maxsatz.clause cimport INFINITE, Clause
from solvers.maxsatz.log cimport Log

cdef enum:
    LONG_NODE_WORK = 1 << 18


cdef struct Change:
    int clause
    uint64_t weight
    int64_t id


cdef struct Checkpoint:
    size_t clauses, changes, dropped, assigned
    uint64_t lower


@cython.final
cdef class Residual:
    cdef Log log
    cdef readonly list variables
    cdef int literal_count
    cdef public uint64_t lower, upper
    cdef Budget budget
    cdef uint64_t work

    cdef vector[Clause] clauses
    cdef vector[int] long_literals
    cdef vector[vector[int]] hard_occurrences
    cdef vector[int] live
    cdef vector[uint8_t] states

    cdef vector[int] assigned, dropped
    cdef vector[Change] changes
    cdef size_t propagated

    cdef int charge(self) except -1
    cdef int load(self, Formula formula, vector[int]& numbers) except -1
    cdef Checkpoint checkpoint(self) noexcept
    cdef void restore(self, Checkpoint point) noexcept
    cdef int assign(self, int literal) except -1
    cpdef bint simplify(self) except -1
    cdef int propagate_hard(self) except -1
    cdef int enforce(self, int index) except -1
    cdef int sweep(self) except -1
    cdef int falsify(self, int index) except -1
    cdef bint settle_units(self) except -1
    cdef int add_unit(self, int literal, uint64_t weight, int64_t id) except -1
    cdef int add(self, int first, int second, int third, uint64_t weight, int64_t id) except -1
    cdef int assign_dominant(self, vector[int]& literals) except -1

    cdef inline bint is_refuted(self) noexcept:
        return self.lower >= self.upper

    cdef inline int charge_if_long(self) except -1:
        """Keep a single node of a large formula from overrunning the budget."""
        return self.charge() if self.work > LONG_NODE_WORK else 0

    cdef inline Clause* change(self, int index) noexcept:
        """The clause, with its weight and id saved on the trail."""
        cdef Clause* clause = &self.clauses[index]
        cdef Change* saved = &self.changes.emplace_back()
        saved.clause, saved.weight, saved.id = index, clause.weight, clause.id
        return clause

    cdef inline void pay(self, int index, uint64_t weight) noexcept:
        if self.clauses[index].weight != INFINITE:
            self.change(index).weight -= weight
