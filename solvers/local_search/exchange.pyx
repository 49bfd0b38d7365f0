"""Stays just below the best cost, and trades soft units for violated hard clauses, which gain weight.

This is NuMVC (Cai, Su, Luo and Sattar, 2013) for cliques and vertex covers, and row weighting (Gao, Yao,
Weise and Li, 2015) for set covering. Soft clauses must be units. They have no weight in the scores.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint32_t
from libcpp.vector cimport vector

from solvers.local_search.randomness cimport below
from solvers.local_search.strategy cimport Strategy
from solvers.local_search.walk cimport HEAVIEST_WEIGHT, Walk

cdef enum:
    MOST_SCANNED = 2048
    SAMPLES = 128


@cython.final
cdef class Exchange(Strategy):
    cdef vector[uint32_t] owners  # the variable of each soft unit
    cdef vector[double] cheapness  # of each variable: one over the cost of its unit
    cdef int64_t tenure

    def __init__(self, Walk walk, int64_t tenure=3):
        cdef uint32_t clause
        super().__init__(walk)
        self.tenure = tenure
        self.cheapness.assign(walk.variable_count(), 2 / max(1.0, self.mean_cost))
        for clause in range(self.clauses.hard_count):
            walk.set_weight(clause, 1)
        for clause in range(self.clauses.hard_count, self.clauses.size):
            self.owners.push_back(self.clauses.first(clause)[0] >> 1)
            self.cheapness[self.owners.back()] = 1.0 / self.clauses.cost(clause)

    cdef void step(self) noexcept:
        cdef Walk walk = self.walk
        cdef uint32_t position, clause
        if walk.violated_hard.size:
            walk.flip(self.best_repair(walk.violated_hard.sample(&walk.random_state)))
        cdef int64_t repaired_at = walk.flips
        if walk.cost < walk.best_cost or walk.violated_soft.size == 0:
            return
        walk.flip(self.best_saving())
        while walk.cost >= walk.best_cost and walk.violated_soft.size and walk.flips < repaired_at + SAMPLES:
            walk.flip(self.best_saving())
        for position in range(walk.violated_hard.size):
            clause = walk.violated_hard.items[position]
            walk.add_weight(clause, walk.tallies[clause].weight < HEAVIEST_WEIGHT)

    cdef uint32_t best_repair(self, uint32_t clause) noexcept:
        """The variable of the clause that mends most for its cost, unless it was flipped just now."""
        cdef Walk walk = self.walk
        cdef uint32_t length = self.clauses.length(clause), position, variable
        cdef uint32_t best = self.clauses.first(clause)[below(&walk.random_state, length)] >> 1
        cdef int64_t newest = walk.flips - 1 - below(&walk.random_state, self.tenure)
        cdef double merit, best_merit = -INFINITY
        for position in range(length):
            variable = self.clauses.first(clause)[position] >> 1
            merit = walk.scores[variable] * self.cheapness[variable]
            if merit >= best_merit and walk.flipped_at[variable] <= newest:
                if merit > best_merit or walk.flipped_at[variable] < walk.flipped_at[best]:
                    best, best_merit = variable, merit
        walk.work += 4 + length // 2
        return best

    cdef uint32_t best_saving(self) noexcept:
        """The variable of a violated unit that breaks least for what it saves, bar the last one flipped."""
        cdef Walk walk = self.walk
        cdef uint32_t* units = walk.violated_soft.items.data()
        cdef uint32_t size = walk.violated_soft.size, position, variable, best = self.owners[units[0]]
        cdef uint32_t count = size if size <= MOST_SCANNED else SAMPLES
        cdef double merit, best_merit = -INFINITY
        for position in range(count):
            variable = self.owners[units[position if count == size else below(&walk.random_state, size)]]
            merit = walk.scores[variable] * self.cheapness[variable]
            if merit >= best_merit and walk.flipped_at[variable] < walk.flips:
                if merit > best_merit or walk.flipped_at[variable] < walk.flipped_at[best]:
                    best, best_merit = variable, merit
        walk.work += 4 + (count // 2 if count == size else 2 * count)
        return best
