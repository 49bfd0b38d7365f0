"""The program as a propagator that explains itself, as in CP-SAT: the simplex proposes, and integers decide.

The duals are rounded to multipliers. Their sum with the ceiling is the bound, and its coefficients are
the reduced costs, so one inequality prunes the node and fixes variables. A dual ray does without the ceiling.
"""

cimport cython
from libc.stdint cimport uint64_t

from msformats.formula cimport int128_t
from solvers.lp.branching cimport Branching
from solvers.lp.program cimport Program
from solvers.lp.simplex.dual cimport INFEASIBLE, OPTIMAL, TOO_DEAR, TOO_LARGE
from solvers.objective.bound cimport Bound
from solvers.objective.ceiling cimport Ceiling
from solvers.sat.propagator cimport NO_LITERAL, Literal, Reference

cdef double TOLERANCE = 1e-6
cdef size_t ROWS_A_NODE = 50
cdef uint64_t NODES_A_CLEARANCE = 8
cdef unsigned PATIENCE = 50


@cython.final
cdef class LinearBound(Bound):
    cdef Program program
    cdef Branching branching
    cdef public bint enabled
    cdef public bint is_diving
    cdef bint is_cutting
    cdef uint64_t nodes
    cdef bint is_current
    cdef size_t solved_at  # the trail's size
    cdef size_t agreed  # how much of the trail the point is known to agree with
    cdef uint64_t version

    def __init__(self, Ceiling ceiling, Program program):
        super().__init__(ceiling)
        self.program = program
        self.branching = Branching(program)
        self.enabled = True

    def solve_root(self):
        """Run the program at the root, and again for as long as it fixes variables to other values."""
        self.objective.oracle.backtrack(0)
        self.is_current, self.is_cutting = False, True
        self.objective.oracle.settle_root()
        self.is_cutting = False
        self.objective.oracle.charge()

    cdef Reference examine(self) except? 1:
        cdef Program program = self.program
        if not self.enabled or program.outcome == TOO_LARGE or self.point_still_holds():
            return 0
        self.solve_node()
        self.is_current, self.version = True, self.ceiling.versions
        self.solved_at = self.agreed = self.propagator.assigned
        cdef int128_t multiplier
        if program.outcome == INFEASIBLE or self.ceiling.binds():
            multiplier = program.round_duals(self.sum)
            return self.enforce(multiplier) if multiplier >= 0 else 0
        if self.propagator.level_starts.empty():
            multiplier = program.round_duals(self.sum)
            if multiplier > 0:
                self.measure(multiplier)
        return 0

    cdef int solve_node(self) except -1:
        cdef Program program = self.program
        if self.ceiling.versions:
            program.upper = self.ceiling.upper
        self.nodes += 1
        if not self.is_cutting and self.nodes % NODES_A_CLEARANCE == 0:
            program.drop_idle(PATIENCE)
        program.solve()
        self.branching.observe(program.upper if program.outcome in (TOO_DEAR, INFEASIBLE) else program.cost)
        if not self.is_cutting and program.outcome == OPTIMAL and program.take_violated(ROWS_A_NODE, True):
            program.solve()
        return 0

    cdef bint point_still_holds(self) noexcept:
        cdef Literal literal
        if not self.is_current or self.version != self.ceiling.versions:
            return False
        if self.program.outcome != OPTIMAL:
            return self.propagator.assigned == self.solved_at
        while self.agreed < self.propagator.assigned:
            literal = self.propagator.trail[self.agreed]
            if self.program.columns[literal >> 1] >= 0 and self.program.rows.point[literal] < 1 - TOLERANCE:
                return False
            self.agreed += 1
        return True

    cdef Literal suggest(self) except? 0:
        if self.enabled and self.is_current and self.program.outcome == OPTIMAL:
            return self.branching.choose(self.is_diving)
        return NO_LITERAL

    cdef void backtrack(self, size_t size) noexcept:
        Bound.backtrack(self, size)
        self.agreed = min(self.agreed, size)
        if size < self.solved_at:
            self.is_current = False
        if size <= self.solved_at:
            # If the last decision is not yet observed, it met a conflict before the program saw it.
            self.branching.observe(self.program.upper)
