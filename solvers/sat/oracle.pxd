cimport cython
from libc.stdint cimport int8_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.budget cimport Budget
from solvers.sat.activity cimport Activity
from solvers.sat.derivations cimport Handle
from solvers.sat.learning cimport Learner
from solvers.sat.propagator cimport Literal, Propagator, Reference


cpdef enum Answer:
    UNKNOWN
    SATISFIABLE
    UNSATISFIABLE

cdef struct Effort:
    uint64_t conflicts
    uint64_t calm_decisions  # give up after so many decisions in a row without a conflict


@cython.final
cdef class Oracle:
    cdef readonly Propagator propagator
    cdef Activity activity
    cdef Learner learner
    cdef Budget budget
    cdef vector[uint8_t] phases  # the sign bit that each variable last had
    cdef public bint saves_phases
    cdef bint paused
    cdef public uint64_t least_restart_interval
    cdef vector[Literal] assumptions
    cdef vector[Literal] placed
    cdef vector[size_t] placed_at
    cdef vector[Literal] core
    cdef Handle core_derivation
    cdef readonly uint64_t conflicts
    cdef readonly double coverage  # the shares of the whole tree that its conflicts closed, added up
    cdef uint64_t charged_ticks
    cdef uint64_t restarted_at
    cdef uint64_t next_forgetting
    cdef uint64_t forgettings
    cdef uint64_t swept_at
    cdef uint64_t vivified_at
    cdef size_t swept_facts
    cdef double recent_glue
    cdef double overall_glue

    cdef Literal new_variable(self, int name) except? 0
    cdef Answer solve(self, Effort effort) except? UNKNOWN
    cdef Answer search(self, Effort effort) except? UNKNOWN
    cdef int reuse_assumptions(self) except -1
    cdef bint place_assumptions(self) except -1
    cdef int settle_root(self) except -1
    cdef Reference examine(self) except? 1
    cdef Literal next_decision(self) except? 0
    cdef uint32_t level_of(self, Reference conflict) noexcept
    cdef bint is_tidying_due(self) noexcept
    cdef int learn(self, Reference conflict) except -1
    cdef bint should_restart(self) noexcept
    cdef int tidy(self) except -1
    cdef int set_core(self) except -1
    cdef int learn_core(self) except -1
    cdef bint charge(self) except -1
    cdef void unassign_from(self, size_t size) noexcept
    cdef int backtrack(self, size_t level) except -1
