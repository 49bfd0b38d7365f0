"""Polosat (Nadel, FMCAD 2020): ask for the model nearest to the incumbent that has one more goal."""

cimport cython
from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.improvement.incumbent cimport Incumbent
from solvers.improvement.method cimport Method
from solvers.local_search.randomness cimport below
from solvers.sat.oracle cimport Answer, Effort
from solvers.sat.propagator cimport Literal

cdef uint64_t CONFLICTS = 1000


@cython.final
cdef class Mutation(Method):
    """An epoch tries each missed goal once. After one without gain, the next model is taken at any cost."""

    cdef vector[Literal] untried
    cdef uint64_t epoch_cost
    cdef bint stuck, goals_first

    def __init__(self, Incumbent incumbent, bint goals_first):
        super().__init__(incumbent)
        self.goals_first = goals_first

    cpdef int begin(self) except -1:
        self.untried.clear()
        self.epoch_cost = UINT64_MAX
        return 0

    cdef int plan_epoch(self) except -1:
        cdef uint32_t position, other
        cdef Literal goal
        self.stuck, self.epoch_cost = self.incumbent.cost >= self.epoch_cost, self.incumbent.cost
        for position in range(self.incumbent.missed.size):
            self.untried.push_back(self.incumbent.true_literal(self.incumbent.missed.items[position]) ^ 1)
            other = below(&self.incumbent.random_state, position + 1)
            self.untried[position], self.untried[other] = self.untried[other], self.untried[position]
        if self.goals_first:
            self.oracle.backtrack(0)
            for goal in self.goals.literals:
                for _ in range(10 + below(&self.incumbent.random_state, 10)):
                    self.oracle.activity.bump(goal >> 1)
                self.oracle.activity.restore(goal >> 1)
            self.oracle.propagator.ticks += 20 * self.goals.literals.size()
        return 0

    cdef int step(self) except -1:
        if self.untried.empty():
            self.plan_epoch()
        cdef Literal goal = self.untried.back()
        self.untried.pop_back()
        if self.incumbent.is_true(goal):
            return 0
        self.incumbent.aim()
        self.oracle.assumptions.assign(1, goal)
        if self.oracle.solve(Effort(CONFLICTS, UINT64_MAX)) != Answer.SATISFIABLE:
            return 0
        if self.stuck or self.incumbent.cost_of_trail() <= self.incumbent.cost:
            self.incumbent.take_trail()
            if self.stuck:
                self.stuck, self.epoch_cost = False, self.incumbent.cost
        return 0
