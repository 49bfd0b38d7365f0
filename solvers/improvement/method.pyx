"""What the ways to improve a model have in common."""

from libc.stdint cimport uint64_t

from solvers.improvement.incumbent cimport Incumbent


cdef class Method:
    def __init__(self, Incumbent incumbent):
        self.incumbent, self.goals, self.oracle = incumbent, incumbent.goals, incumbent.oracle

    cpdef int begin(self) except -1:
        """Start a turn. Others have used the oracle, and the incumbent is the best model."""
        return 0

    cdef int step(self) except -1:
        """Ask the oracle about once. The incumbent misses some goal."""
        raise NotImplementedError

    def run(self):
        """Go on with the turn until the budget ends. True if no model can be better."""
        cdef uint64_t floor = max(self.incumbent.task.lower, self.goals.fixed_cost)
        while self.incumbent.best_cost > floor:
            self.oracle.propagator.ticks += 10
            if self.oracle.charge():
                return False
            self.step()
        return True
