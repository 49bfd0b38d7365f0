cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport int128_t
from solvers.local_search.clauses cimport Clauses, Literal
from solvers.local_search.index_set cimport IndexSet

cdef enum:
    HEAVIEST_WEIGHT = 1 << 29

cdef struct Tally:
    int32_t weight  # what the search gains by satisfying the clause: negative in MinSAT
    uint32_t true_count
    uint32_t true_variables  # their exclusive or, so the only one if there is just one
    uint32_t start

cdef struct Balance:  # of an inequality
    int128_t slack
    uint64_t largest_coefficient
    double unit  # one over the mean coefficient


@cython.final
cdef class Walk:
    cdef object task
    cdef readonly Clauses clauses
    cdef uint64_t random_state, work, cost
    cdef double price
    cdef readonly uint64_t best_cost
    cdef readonly int64_t flips
    cdef vector[Tally] tallies
    cdef vector[Balance] balances
    cdef vector[uint8_t] signs, best_signs  # of each variable's true literal
    cdef vector[int64_t] scores, flipped_at
    cdef IndexSet violated_hard, violated_soft, changed_since_best
    cdef IndexSet improving  # may also hold variables whose score is no longer positive
    cdef bint lists_improving

    cdef int recount(self) except -1
    cdef void recount_inequality(self, uint32_t inequality) noexcept
    cdef void rebalance(self, uint32_t inequality, int128_t slack, int32_t weight) noexcept
    cdef uint32_t shift_slacks(self, Literal literal) noexcept
    cdef void add_weight(self, uint32_t clause, int32_t change) noexcept
    cdef void set_weight(self, uint32_t clause, double weight) noexcept
    cdef void flip(self, uint32_t variable) noexcept
    cdef void keep_as_best(self) noexcept
    cdef bint charge(self) except -1

    cdef inline uint32_t variable_count(self) noexcept:
        return self.signs.size()

    cdef inline bint is_true(self, Literal literal) noexcept:
        return self.signs[literal >> 1] == literal & 1

    cdef inline int32_t better(self, int32_t variable, int32_t best) noexcept:
        """The one with the higher score, or else the one flipped longer ago. `best` may be -1."""
        if best < 0 or self.scores[variable] > self.scores[best]:
            return variable
        if self.scores[variable] == self.scores[best] and self.flipped_at[variable] < self.flipped_at[best]:
            return variable
        return best
