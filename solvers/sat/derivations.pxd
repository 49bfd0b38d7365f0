cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from msformats.formula cimport int128_t

# Names a clause's derivation. With the GIVEN bit, the rest is the id of a clause that is never deleted.
ctypedef uint32_t Handle

cdef enum:
    GIVEN = 1 << 30

cdef enum Rule:
    LEMMA  # its data are the literals
    COUNT  # the three words of the step
    SUM  # the divisor, a multiplier for each hint, then literals with their multipliers

cdef struct Derivation:
    int64_t id  # 0 until it is written
    uint32_t holders
    uint32_t data_count
    uint32_t hint_count
    Rule rule
    uint32_t* words  # the data, then the hints


cdef inline int append_wide(vector[uint32_t]& data, int128_t value) except -1:
    cdef int part
    for part in range(4):
        data.push_back(<uint32_t>(value >> (32 * part)))
    return 0


@cython.final
cdef class Derivations:
    cdef readonly ProofWriter proof
    cdef vector[Derivation] nodes
    cdef vector[Handle] free_handles
    cdef vector[Handle] unwritten_facts
    cdef vector[int64_t] dead_ids
    cdef vector[Handle] path
    cdef vector[Handle] orphans
    cdef uint64_t stored_words

    cdef Handle given(self, int64_t id) except? 0
    cdef Handle adopted(self, int64_t id) except? 0
    cdef Handle step(self, Rule rule, void* data, size_t words, vector[Handle]& hints) except? 0
    cdef Handle lemma(self, vector[int]& literals, vector[Handle]& hints) except? 0
    cdef Handle count(self, int counter, int left, int right) except? 0
    cdef int fact(self, Handle reason) except -1
    cpdef int release(self, Handle handle) except -1
    cpdef int write_facts(self) except -1
    cpdef int64_t write(self, Handle handle) except -1
    cdef Handle allocate(self, size_t data_count, size_t hint_count) except? 0
    cdef int write_with_ancestors(self, Handle handle) except -1
    cdef int write_step(self, Handle handle) except -1
    cdef int write_lemma(self, Derivation* node) except -1
    cdef int write_sum(self, Derivation* node) except -1
    cdef int drop_words(self, Derivation* node) except -1
    cdef int release_orphans(self) except -1
    cdef int spill(self) except -1

    cdef inline void hold(self, Handle handle) noexcept:
        if not handle & GIVEN:
            self.nodes[handle].holders += 1

    cdef inline int64_t id_of(self, Handle handle) noexcept:
        return handle ^ GIVEN if handle & GIVEN else self.nodes[handle].id
