"""Robust tabu search on the true weights (Smyth, Hoos and Stützle, 2003). A step looks at every variable."""

cimport cython
from libc.stdint cimport INT64_MIN, int64_t

from solvers.local_search.randomness cimport below
from solvers.local_search.strategy cimport Strategy
from solvers.local_search.walk cimport Walk


@cython.final
cdef class Tabu(Strategy):
    cdef int64_t started_at

    def __init__(self, Walk walk):
        super().__init__(walk)
        self.started_at = walk.flips
        self.weigh_by_cost()

    cdef void step(self) noexcept:
        cdef Walk walk = self.walk
        cdef int count = walk.variable_count(), variable, best = walk.flips % count
        cdef int64_t newest = walk.flips - 1 - count // 16 - below(&walk.random_state, count // 8 + 3)
        cdef int64_t score, best_score = INT64_MIN
        # A variable that has rested for long is flipped whatever its score.
        if max(self.started_at, walk.flipped_at[best]) >= walk.flips - 10 * count:
            for variable in range(count):
                # The low bits break ties for the variable flipped longest ago.
                score = (walk.scores[variable] << 10) + min(walk.flips - walk.flipped_at[variable], 1023)
                if score > best_score and walk.flipped_at[variable] < newest:
                    best, best_score = variable, score
            walk.work += count // 2
        walk.flip(best)
