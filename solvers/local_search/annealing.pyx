"""Simulated annealing on the true weights, for cuts and random clauses over too many variables for tabu."""

cimport cython
from libc.math cimport log, pow
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport llabs

from solvers.local_search.randomness cimport below
from solvers.local_search.strategy cimport Strategy
from solvers.local_search.walk cimport Walk

cdef enum:
    TOLERANCES = 1024
    VISITS_A_TEMPERATURE = 256


@cython.final
cdef class Annealing(Strategy):
    """Cools from `hot` to `cold` over so much work. A temperature of 1 is the weight of a typical clause."""

    cdef double hot, cooling
    cdef double work_done, work_planned
    cdef uint32_t next_variable
    cdef float tolerances[TOLERANCES]  # quantiles of the loss that a temperature of 1 accepts

    def __init__(self, Walk walk, double work, double hot, double cold):
        cdef uint32_t index
        cdef double total = 0
        super().__init__(walk)
        self.weigh_by_cost()
        for index in range(TOLERANCES):
            self.tolerances[index] = -log((index + 0.5) / TOLERANCES)
        for index in range(self.clauses.hard_count, self.clauses.size):
            total += llabs(walk.tallies[index].weight)
        self.hot = hot * total / max(1, self.clauses.costs.size())
        self.cooling, self.work_planned = cold / hot, work / walk.price

    cdef void step(self) noexcept:
        cdef Walk walk = self.walk
        cdef uint64_t before = walk.work
        cdef int64_t score
        cdef double temperature = self.hot * pow(self.cooling, min(1.0, self.work_done / self.work_planned))
        for _ in range(VISITS_A_TEMPERATURE):
            self.next_variable += 1
            if self.next_variable == walk.variable_count():
                self.next_variable = 0
            score = walk.scores[self.next_variable]
            if -score < temperature * self.tolerances[below(&walk.random_state, TOLERANCES)]:
                walk.flip(self.next_variable)
        walk.work += VISITS_A_TEMPERATURE // 2
        self.work_done += walk.work - before
