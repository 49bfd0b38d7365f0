"""A walk from model to model: gain one goal by a repair, if that loses no more than it gains.

A goal that cannot be gained gets dearer, until it is worth a loss. Surcharges fade with time.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from solvers.improvement.method cimport Method
from solvers.improvement.repair cimport Repair
from solvers.local_search.randomness cimport below
from solvers.sat.oracle cimport Answer
from solvers.sat.propagator cimport NO_LITERAL, Literal

cdef uint64_t CONFLICTS = 50
cdef int PROTECTIONS = 8
cdef double FADING = 0.9


@cython.final
cdef class Drift(Method):
    """Each failure adds `surcharge`. They fade after each missed goal has had about so many `tries`."""

    cdef Repair repair
    cdef double surcharge
    cdef uint32_t tries
    cdef uint64_t steps_since_fading

    def __init__(self, Repair repair, double surcharge, uint32_t tries):
        super().__init__(repair.incumbent)
        self.repair, self.surcharge, self.tries = repair, surcharge, tries

    cpdef int begin(self) except -1:
        self.repair.surcharges.assign(self.repair.surcharges.size(), 0)
        return 0

    cdef int step(self) except -1:
        cdef Literal goal = self.incumbent.any_missed_goal()
        if self.can_gain(goal):
            self.repair.commit()
        else:
            self.repair.surcharges[goal >> 1] += self.surcharge
        self.steps_since_fading += 1
        if self.steps_since_fading > self.tries * self.incumbent.missed.size:
            self.steps_since_fading = 0
            for goal in self.goals.literals:
                self.repair.surcharges[goal >> 1] *= FADING
            self.oracle.propagator.ticks += self.goals.literals.size() // 4
        return 0

    cdef bint can_gain(self, Literal goal) except -1:
        """Where a repair loses too much, protect one of the goals that it lost by choice, and try again."""
        cdef Answer answer
        self.oracle.assumptions.assign(1, goal)
        for _ in range(PROTECTIONS + 1):
            answer = self.repair.solve(0, CONFLICTS, 0)
            if self.repair.loss <= 0:
                return answer == Answer.SATISFIABLE
            goal = self.any_lost_by_choice()
            if goal == <Literal>NO_LITERAL:
                break
            self.oracle.assumptions.push_back(goal)
        return False

    cdef Literal any_lost_by_choice(self) noexcept:
        cdef Literal literal, goal = <Literal>NO_LITERAL
        cdef uint32_t count = 0
        for literal in self.repair.changes:
            if self.goals.weights[literal ^ 1] and self.oracle.propagator.assignments[literal >> 1].level > 1:
                count += 1
                if below(&self.incumbent.random_state, count) == 0:
                    goal = literal ^ 1
        return goal
