"""Clauses and literals as the search holds them.

Variables are renumbered from 1 without gaps. A literal is twice its variable, plus 1 if positive.
Literal 0 is always false, and pads short clauses.
"""

from libc.stdint cimport int64_t, uint64_t

cdef extern from "<stdint.h>":
    const uint64_t INFINITE "UINT64_MAX"

cdef enum:
    NO_CLAUSE = -1
    # A literal's state. Three of them add up to the number of false ones, or to at least TRUE.
    FREE = 0
    FALSE = 1
    TRUE = 4


cdef struct Clause:
    uint64_t weight
    # The part of the weight that no inconsistent subset of this node has taken.
    uint64_t spare
    int64_t id
    # The literals are in `many` if there are over three. The `size` open ones come first.
    int* many
    int few[3]
    int size
    int length
    bint in_subset


cdef inline int* literals_of(Clause* clause) noexcept:
    return &clause.few[0] if clause.many == NULL else clause.many


cdef inline int partner(Clause* clause, int literal) noexcept:
    """The other open literal of a binary clause, or 0 for a unit clause."""
    cdef int* literals = literals_of(clause)
    return literals[0] ^ literals[1] ^ literal


cdef inline uint64_t saturated_sum(uint64_t left, uint64_t right) noexcept:
    """Soft weights never add up to a hard one."""
    return left + right if right < INFINITE - left else INFINITE - 1
