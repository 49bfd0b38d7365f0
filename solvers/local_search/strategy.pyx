"""What the ways to choose flips have in common."""

from libc.stdint cimport INT64_MAX, int64_t, uint32_t, uint64_t

from solvers.local_search.walk cimport HEAVIEST_WEIGHT, Walk


cdef class Strategy:
    """Takes over a walk that has just been started, and sets its weights."""

    def __init__(self, Walk walk):
        cdef uint64_t cost
        self.walk, self.clauses = walk, walk.clauses
        walk.lists_improving = False
        for cost in self.clauses.costs:
            self.mean_cost += <double>cost / self.clauses.costs.size()
            self.heaviest_cost = max(self.heaviest_cost, <double>cost)

    cdef void step(self) noexcept:
        """Make a flip or a few. Some clause is violated."""

    cdef void weigh_by_cost(self) noexcept:
        """Give the soft clauses their true weights, to scale, and the hard ones twice the heaviest."""
        cdef double scale = HEAVIEST_WEIGHT // 2 / max(1.0, self.heaviest_cost)
        cdef uint32_t clause
        # A whole scale keeps ties.
        scale = <int64_t>scale if scale > 1 else scale
        for clause in range(self.clauses.hard_count):
            self.walk.set_weight(clause, HEAVIEST_WEIGHT)
        for clause in range(self.clauses.hard_count, self.clauses.size):
            self.walk.set_weight(clause, scale * self.clauses.cost(clause))

    def run(self, int64_t flips=INT64_MAX):
        """Go on until the budget ends or the walk has made so many flips. True if no model can be better."""
        cdef Walk walk = self.walk
        cdef uint64_t floor = max(walk.task.lower, self.clauses.fixed_cost)
        if walk.violated_hard.size == 0 and walk.cost < walk.best_cost:
            walk.keep_as_best()
        while walk.best_cost > floor:
            if walk.charge() or walk.flips >= flips:
                return False
            self.step()
        return True
