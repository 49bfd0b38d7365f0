cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.bits cimport Word
from solvers.minsatz.partition cimport Partition

# A clique forces its last vertex. With no clique the step opens a probe; with no vertex it is a conflict.
cdef struct Step:
    int vertex, clique

cdef struct Core:
    int first, stop  # Its places among the steps.
    uint64_t weight

cdef struct Account:
    uint64_t unspent
    size_t last_payment

# A vertex's place in a clique, linked to its place in another.
cdef struct Membership:
    int clique, next


@cython.final
cdef class Reasoning:
    cdef Partition partition
    cdef uint64_t work
    cdef vector[Core] cores
    cdef vector[Step] steps
    cdef int step_count

    cdef vector[Account] accounts  # By clique.
    cdef size_t payments
    cdef vector[Membership] memberships
    cdef vector[int] first_memberships  # By vertex.
    cdef vector[uint32_t] fresh_tallies, tallies, probe_tallies

    # The trail starts at 1, so that 0 is the killer of a vertex that needs none.
    cdef vector[Step] trail, probe_steps
    cdef int trail_size, next_probe
    cdef vector[Word] alive, probe_alive, harmless, victim_words
    cdef vector[int] killers, queue, units, victim_offsets
    cdef vector[uint8_t] needed

    cdef int start(self) except -1
    cdef uint64_t save(self, uint64_t wanted, int probe_size, uint64_t most_work) except? 0
    cdef bint absorb(self, int vertex) except -1
    cdef void withdraw(self, int vertex) noexcept
    cdef uint64_t pay_core(self, uint64_t weight) except 0
    cdef void refund_core(self) noexcept
    cdef bint find_core(self, int probe_size) except -1
    cdef int propagate(self, int vertex, int clique, uint32_t* tallies, Word* alive) noexcept
    cdef bint fails(self, int clique) except -1
    cdef void mark_causes(self, int start) noexcept
    cdef bint record_core(self, int conflict) except -1
