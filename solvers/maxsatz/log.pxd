cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter

cdef enum:
    # Among hints, a probe opens with minus its literal and closes with this.
    END_OF_PROBE = -1


@cython.final
cdef class Log:
    cdef ProofWriter proof
    cdef vector[int] names
    cdef vector[int64_t] scope_ids
    cdef vector[int64_t] subsets

    cdef int assume(self, int literal) except -1
    cdef int refute_assumption(self) except -1
    cdef int harden(self, int literal, int64_t unit) except -1
    cdef int single(self, const char* rule, int64_t clause) except -1
    cdef int fold(self, int64_t into, int64_t clause) except -1
    cdef int cancel(self, uint64_t weight, int64_t unit, int64_t opposite) except -1
    cdef int64_t resolve(self, uint64_t weight, int pivot, int64_t first, int64_t second, int added) except -1
    cdef int64_t imply(self, uint64_t weight, int* literals, int size, vector[int64_t]& hints) except -1
    cdef int note_subset(self, uint64_t weight, vector[int64_t]& hints) except -1
    cdef int write_subsets(self) except -1
