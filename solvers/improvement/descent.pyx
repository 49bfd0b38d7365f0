"""Bit-vector descent (Nadel's Mrs Beaver, SAT 2018): keep each goal in turn that the earlier ones allow."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.improvement.method cimport Method
from solvers.improvement.repair cimport Repair
from solvers.local_search.randomness cimport below, draw
from solvers.sat.oracle cimport Answer
from solvers.sat.propagator cimport Literal

cdef uint64_t CONFLICTS = 500


@cython.final
cdef class Descent(Method):
    """Each pass orders the goals by weight, with noise.

    If it `stays_near`, a few missed goals come first and the other missed ones last.
    """

    cdef Repair repair
    cdef bint stays_near
    cdef vector[pair[double, Literal]] order  # the next goal is the last

    def __init__(self, Repair repair, bint stays_near):
        super().__init__(repair.incumbent)
        self.repair, self.stays_near = repair, stays_near

    cpdef int begin(self) except -1:
        self.order.clear()
        return 0

    cdef int plan_pass(self) except -1:
        cdef Literal goal
        cdef double rank
        self.incumbent.return_to_best()
        self.oracle.assumptions.clear()
        for goal in self.goals.literals:
            rank = self.goals.weights[goal] * (1 + draw(&self.incumbent.random_state) / 4294967296.0)
            if self.stays_near and not self.incumbent.is_true(goal):
                rank = -1 / rank
            self.order.push_back(pair[double, Literal](rank, goal))
        sort(self.order.begin(), self.order.end())
        for _ in range(1 + below(&self.incumbent.random_state, 3) if self.stays_near else 0):
            self.order.push_back(pair[double, Literal](INFINITY, self.incumbent.any_missed_goal()))
        self.oracle.propagator.ticks += 10 * self.order.size()
        return 0

    cdef int step(self) except -1:
        cdef Literal goal
        cdef Answer answer
        if self.order.empty():
            return self.plan_pass()
        while not self.order.empty():
            goal = self.order.back().second
            self.order.pop_back()
            self.oracle.assumptions.push_back(goal)
            if self.incumbent.is_true(goal):
                continue
            answer = self.repair.solve(self.oracle.assumptions.size() - 1, CONFLICTS, INFINITY)
            if answer == Answer.SATISFIABLE:
                self.repair.commit()
            else:
                self.oracle.assumptions.pop_back()
            break
        return 0
