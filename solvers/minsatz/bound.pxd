cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.minsatz.augmenter cimport Augmenter
from solvers.minsatz.bits cimport Word
from solvers.minsatz.graph cimport Graph
from solvers.minsatz.packing cimport Packing
from solvers.minsatz.partition cimport Partition
from solvers.minsatz.reasoning cimport Reasoning

cdef enum:
    GAP_CLASSES = 32

# How a stage of the reasoning has fared at nodes with about the same gap.
cdef struct Record:
    uint64_t offered, tried, pruned


@cython.final
cdef class Bound:
    cdef Partition partition
    cdef Reasoning reasoning
    cdef Augmenter augmenter
    cdef Packing packing  # Or None.
    cdef bint reasons
    cdef double mean_weight
    cdef Record[GAP_CLASSES] pair_records, triple_records
    cdef vector[int] branches
    cdef int branch_count

    cdef bint keep_packing(self, Graph graph) except -1
    cdef uint64_t limit_gain(self, Graph graph, const Word* candidates, uint64_t enough) except? 0
    cdef Record* record_if_promising(self, Record* records, uint64_t gap) noexcept
    cdef int cover(self, Graph graph, const Word* candidates, uint64_t room) except -1
    cdef int find_branches(self, uint64_t room, bint with_chains) except -1
    cdef uint64_t take_work(self) noexcept
