"""Greedy descent on weights that grow at each local optimum.

Violated hard clauses gain weight there. Soft clauses gain it while the walk costs as much as the best
model: either all together, as one constraint on the cost (SPB: Zheng, Chen, Li and He, IJCAI 2024), or
only the violated ones (NuWLS: Chu, Cai and Luo, AAAI 2023).
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t
from libc.stdlib cimport abs

from solvers.local_search.clauses cimport Literal
from solvers.local_search.index_set cimport IndexSet
from solvers.local_search.randomness cimport below, chance
from solvers.local_search.strategy cimport Strategy
from solvers.local_search.walk cimport HEAVIEST_WEIGHT, Walk

cdef enum:
    HARD_STEP = 1 << 10
    DECAY = 64
    MOST_RAISED = 512

cdef double GROWTH = 1.001
cdef double NOISE = 0.01


@cython.final
cdef class Weighting(Strategy):
    """`soft_step` is what a mean soft clause gains for a hard one's 1.

    With a `cap`, each violated soft clause gains up to so many steps. Without, they all gain together.
    """

    cdef double soft_step, cap
    cdef uint32_t samples
    cdef double pressure  # the weight of a unit of cost, where all soft clauses gain together
    cdef int64_t pressed_at
    cdef bint overflowing

    def __init__(self, Walk walk, double soft_step, double cap=0, uint32_t samples=50):
        cdef uint32_t clause
        super().__init__(walk)
        walk.lists_improving = True
        self.soft_step = soft_step * HARD_STEP / max(1.0, self.mean_cost)
        self.cap, self.samples = cap, samples
        for clause in range(self.clauses.hard_count):
            walk.set_weight(clause, HARD_STEP)
        self.press()

    cdef void step(self) noexcept:
        cdef int32_t variable = self.best_improving()
        if variable < 0:
            self.raise_weights()
            variable = self.best_in_violated_clause()
        self.walk.flip(variable)

    cdef int32_t best_improving(self) noexcept:
        """The best of a sample of the variables whose flip gains, or -1."""
        cdef Walk walk = self.walk
        cdef IndexSet improving = walk.improving
        cdef uint32_t seen = 0, variable
        cdef int32_t best = -1
        cdef bint sampling = improving.size > self.samples
        while seen < min(improving.size, self.samples):
            variable = improving.items[below(&walk.random_state, improving.size) if sampling else seen]
            if walk.scores[variable] > 0:
                best = walk.better(variable, best)
                seen += 1
            else:
                improving.discard(variable)
            walk.work += 2
        return best

    cdef uint32_t best_in_violated_clause(self) noexcept:
        cdef Walk walk = self.walk
        cdef uint32_t clause, position, length
        cdef int32_t best = -1
        cdef Literal literal
        if walk.violated_hard.size:
            clause = walk.violated_hard.sample(&walk.random_state)
        else:
            clause = walk.violated_soft.sample(&walk.random_state)
            clause += self.clauses.hard_count
        length = self.clauses.length(clause)
        if chance(&walk.random_state, NOISE):
            return self.clauses.first(clause)[below(&walk.random_state, length)] >> 1
        for position in range(length):
            literal = self.clauses.first(clause)[position]
            if walk.is_true(literal) == self.clauses.wants_false(clause):
                best = walk.better(literal >> 1, best)
        walk.work += 4 + length
        return best

    cdef void raise_weights(self) noexcept:
        cdef Walk walk = self.walk
        cdef uint32_t position, clause
        for position in range(walk.violated_hard.size):
            clause = walk.violated_hard.items[position]
            walk.add_weight(clause, HARD_STEP)
            self.overflowing |= walk.tallies[clause].weight > HEAVIEST_WEIGHT
        if walk.cost >= walk.best_cost:
            if self.cap:
                self.raise_violated_soft()
            elif walk.flips - self.pressed_at >= <int64_t>self.clauses.costs.size() // MOST_RAISED:
                self.press()
        if self.overflowing:
            self.decay()

    cdef void raise_violated_soft(self) noexcept:
        """Where there are very many, a stretch of them will do."""
        cdef Walk walk = self.walk
        cdef uint32_t count = min(walk.violated_soft.size, <uint32_t>MOST_RAISED), position, clause
        cdef uint32_t offset = below(&walk.random_state, walk.violated_soft.size - count + 1)
        cdef double step, weight
        for position in range(offset, offset + count):
            clause = self.clauses.hard_count + walk.violated_soft.items[position]
            step, weight = self.soft_step * self.clauses.cost(clause), abs(walk.tallies[clause].weight)
            if weight < self.cap * step:
                walk.set_weight(clause, weight + step)
        walk.work += count

    cdef void press(self) noexcept:
        cdef uint32_t clause
        self.pressure = GROWTH * (self.pressure + self.soft_step)
        self.pressed_at = self.walk.flips
        for clause in range(self.clauses.hard_count, self.clauses.size):
            self.walk.set_weight(clause, self.pressure * self.clauses.cost(clause))
        self.overflowing |= self.pressure * self.mean_cost > HEAVIEST_WEIGHT // DECAY

    cdef void decay(self) noexcept:
        cdef uint32_t clause
        self.pressure /= DECAY
        self.overflowing = False
        for clause in range(self.clauses.size):
            self.walk.set_weight(clause, abs(self.walk.tallies[clause].weight) // DECAY)
