cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.sat.activity cimport Activity
from solvers.sat.derivations cimport Handle
from solvers.sat.propagator cimport Clause, Literal, Propagator, Reference, Visit


@cython.final
cdef class Learner:
    cdef Propagator propagator
    cdef Activity activity
    cdef vector[Literal] learnt
    cdef Handle derivation
    cdef uint32_t glue
    cdef uint32_t backjump_level
    cdef vector[uint8_t] marks
    cdef vector[uint32_t] marked
    cdef vector[Handle] resolved
    cdef vector[Literal] implied
    cdef vector[Visit] visits
    cdef vector[uint32_t] visited
    cdef vector[uint64_t] level_stamps
    cdef uint64_t stamp

    cdef int analyse(self, Reference conflict) except -1
    cdef int resolve_to_first_cut(self, Reference conflict) except -1
    cdef int minimise(self) except -1
    cdef bint is_implied(self, uint32_t variable) except -1
    cdef int derive(self) except -1
    cdef uint32_t count_levels(self, Literal* literals, size_t size) noexcept
    cdef void note_use(self, Clause* clause) noexcept
    cdef Reference attach(self) except 0
    cdef int forget(self) except -1
    cdef int vivify(self, uint64_t ticks) except -1
    cdef int vivify_clause(self, Reference reference) except -1
