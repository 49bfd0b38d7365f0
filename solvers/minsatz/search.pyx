"""What the two branch-and-bound searches share: they go on in slices of work, and can probe their tree.

Between slices the propagator is at the root, so several searches of one component can take turns.
"""

from libc.stdint cimport UINT64_MAX, uint64_t

from solvers.minsatz.bound cimport Bound
from solvers.minsatz.component cimport Component
from solvers.minsatz.graph cimport Graph, Order
from solvers.minsatz.log cimport Log


def bound_at_root(Component component, bint reasoning, Log log=None):
    """Log and return the least cost that the bound alone can show."""
    cdef Graph graph = Graph(), given = component.graph
    cdef Bound bound = Bound(given.size, component.mean_weight(), reasoning)
    cdef uint64_t work = graph.induce(given, given.everything.data(), component.order(Order.BY_DEGREE))
    cdef uint64_t gain = bound.limit_gain(graph, graph.everything.data(), 0)
    if log is not None:
        log.bound(bound)
    component.propagator.work += work + bound.take_work()
    return component.total - gain


cdef class Search:
    def __init__(self, Component component, bint reasoning, Log log=None, uint64_t cutoff=UINT64_MAX):
        """With a `cutoff`, it looks only for solutions that cost less than that."""
        self.component, self.propagator, self.log, self.cutoff = component, component.propagator, log, cutoff
        self.bound = Bound(component.graph.size, component.mean_weight(), reasoning)

    def advance(self, uint64_t work):
        """Go on for about so much work, and tell whether nothing is left that could beat the ceiling."""
        cdef uint64_t start = self.work
        cdef bint ended = False
        if self.is_finished:
            return True
        self.resume()
        while not (ended or self.is_finished) and self.work - start < work:
            ended = self.take_node()
            self.component.nodes += 1
        self.pause()
        if self.is_finished and self.log is not None:
            self.log.leave_root()
        return self.is_finished

    def probe(self):
        """An unbiased estimate of the whole search's work (Knuth, 1975), or inf if the budget ends first."""
        cdef double multiplicity, estimate = 0
        cdef uint64_t before
        cdef bint ended = False
        self.is_probing, self.is_finished, self.multiplicity = True, False, 1
        self.restart()
        while not (ended or self.is_finished):
            multiplicity, before = self.multiplicity, self.work
            ended = self.take_node()
            estimate += multiplicity * (self.work - before)
        self.pause()
        return estimate if self.is_finished else float("inf")

    cdef bint take_node(self) except -1:
        """Visit a node and charge it. Tells whether the budget has ended."""
        self.visit()
        cdef uint64_t work = self.node_work + self.bound.take_work()
        self.work += work + self.propagator.work
        self.node_work = 0
        return self.propagator.spend(work)

    cdef uint64_t ceiling(self) noexcept:
        return min(self.component.ceiling, self.cutoff)

    cdef int restart(self) except -1:
        """Go back to the root."""
        raise NotImplementedError

    cdef int visit(self) except -1:
        """Bound the present node, and then move to the next or set `is_finished`."""
        raise NotImplementedError

    cdef int resume(self) except -1:
        return 0

    cdef int pause(self) except -1:
        return 0
