"""Bounds the weight that an independent set of the conflict graph can gain: a partition, less its cores.

`limit_gain` is the paper's bound, except that the reasoning is skipped at gaps that it has rarely closed.
`cover` and `find_branches` spend only the weight that the best solution leaves room for, and name the
vertices that do not fit, as Li, Jiang and Manyà's MoMC does.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, uint64_t

from solvers.minsatz.augmenter cimport Augmenter
from solvers.minsatz.bits cimport Word, count_common, list_common
from solvers.minsatz.graph cimport Graph
from solvers.minsatz.packing cimport Packing
from solvers.minsatz.partition cimport Partition
from solvers.minsatz.reasoning cimport Reasoning

cdef enum:
    # A stage runs where it prunes one node in so many, and elsewhere now and then, to notice a change.
    ODDS = 12
    RETRY_INTERVAL = 16
    # No stage of one bound takes more work, so that a search on the largest graph still stops promptly.
    MOST_WORK = 10_000_000


@cython.final
cdef class Bound:
    def __init__(self, int vertices, double mean_weight, bint reasons):
        self.mean_weight, self.reasons = mean_weight, reasons
        self.partition = Partition(vertices)
        self.reasoning = Reasoning(self.partition)
        self.augmenter = Augmenter(vertices)
        self.branches.resize(vertices)

    cdef bint keep_packing(self, Graph graph) except -1:
        """Tell whether a packing suits the graph. If so, `limit_gain` takes that graph alone from now on."""
        cdef Packing packing = Packing(graph)
        if not graph.is_weighted and packing.list_triangles():
            self.packing = packing
        return self.packing is not None

    cdef uint64_t limit_gain(self, Graph graph, const Word* candidates, uint64_t enough) except? 0:
        """An upper bound on the gain. The reasoning stops once it is down to `enough`."""
        cdef Record* pairs = NULL
        cdef Record* triples = NULL
        self.partition.start(graph, candidates)
        if self.packing is not None:
            self.packing.cover(self.partition)
        else:
            self.partition.cover_with_triangles()
            self.partition.cover_in_order(UINT64_MAX)
        cdef uint64_t gain = self.partition.weight
        self.reasoning.cores.clear()
        if self.reasons and gain > enough:
            pairs = self.record_if_promising(self.pair_records, gain - enough)
        if pairs == NULL:
            return gain
        self.reasoning.start()
        gain -= self.reasoning.save(gain - enough, 2, MOST_WORK)
        if gain > enough:
            triples = self.record_if_promising(self.triple_records, gain - enough)
        if triples != NULL:
            gain -= self.reasoning.save(gain - enough, 3, MOST_WORK)
            triples.pruned += gain <= enough
        pairs.pruned += gain <= enough
        return gain

    cdef Record* record_if_promising(self, Record* records, uint64_t gap) noexcept:
        cdef Record* record = records + <int>min(gap / self.mean_weight, GAP_CLASSES - 1.0)
        record.offered += 1
        if record.tried > ODDS * (record.pruned + 1) and record.offered % RETRY_INTERVAL:
            return NULL
        record.tried += 1
        return record

    cdef int cover(self, Graph graph, const Word* candidates, uint64_t room) except -1:
        """Partition greedily within the room, and count the vertices that are left over."""
        self.partition.start(graph, candidates)
        self.partition.cover_in_order(room)
        self.reasoning.cores.clear()
        return count_common(self.partition.uncovered.data(), candidates, graph.words)

    cdef int find_branches(self, uint64_t room, bint with_chains) except -1:
        """After `cover`, name vertices without which the rest gain at most `room`, and return how many."""
        cdef Partition partition = self.partition
        cdef const Word* uncovered = partition.uncovered.data()
        cdef int* branches = self.branches.data()
        cdef int index, vertex, count = list_common(uncovered, uncovered, partition.graph.words, branches)
        self.branch_count = 0
        if count == 0:
            partition.drop_cliques(room - partition.weight)
            return 0
        if with_chains and not partition.graph.is_weighted:
            self.augmenter.improve(partition, MOST_WORK)
            count = list_common(uncovered, uncovered, partition.graph.words, branches)
        if count:
            self.reasoning.start()
        for index in range(count):
            vertex = branches[index]
            if not (self.reasons and self.reasoning.work < MOST_WORK and self.reasoning.absorb(vertex)):
                self.reasoning.withdraw(vertex)
                branches[self.branch_count] = vertex
                self.branch_count += 1
        return self.branch_count

    cdef uint64_t take_work(self) noexcept:
        """The work done since the last call."""
        cdef uint64_t work = self.partition.work + self.reasoning.work + self.augmenter.work
        self.partition.work = self.reasoning.work = self.augmenter.work = 0
        if self.packing is not None:
            work, self.packing.work = work + self.packing.work, 0
        return work
