"""A stored inequality, and how it propagates as a hint."""

cimport cython
from libc.stdlib cimport free, realloc
from libcpp.algorithm cimport sort

from mschecker.kernel.calculus cimport decoded

cdef enum:
    TRACKED_SIZE = 32
    CITATIONS_BEFORE_TRACKING = 16  # About what it costs to sort and index the terms.
    TERMS_PER_LOOKUP = 3


cdef inline int force(Literal literal, uint8_t* is_true, vector[Literal]& trail) except -1:
    if not (is_true[literal] | is_true[literal ^ 1]):
        trail.push_back(literal)
        is_true[literal] = True
    return 0


cdef bint is_larger(const Term& first, const Term& second) noexcept:
    return first.coefficient > second.coefficient


@cython.final
@cython.no_gc
cdef class Inequality:
    def __dealloc__(self):
        free(self.terms)

    cdef int reallocate(self, size_t capacity) except -1:
        cdef void* terms = realloc(self.terms, (capacity + 1) * sizeof(Term))
        if terms == NULL:
            raise MemoryError
        self.terms = <Term*>terms
        return 0

    cdef Wide slack(self, const uint8_t* is_true) noexcept:
        cdef Wide lost = 0
        cdef const Term* terms = self.terms
        cdef size_t place
        for place in range(self.size):
            # A mask in place of a branch, which the processor could not predict.
            lost += terms[place].coefficient & -<Wide>is_true[terms[place].literal ^ 1]
        return self.total - lost - self.degree

    cdef bint propagate(self, uint8_t* is_true, vector[Literal]& trail, uint64_t retractions) except -1:
        """Whether it is the conflict. `retractions` counts how often the trail has been cut back."""
        cdef const Term* terms = self.terms
        cdef size_t place, size = self.size
        cdef Wide slack
        self.citations += 1
        if self.citations == CITATIONS_BEFORE_TRACKING and size >= TRACKED_SIZE:
            self.tracker = SlackTracker(self)
        if self.tracker is None:
            slack = self.slack(is_true)
            for place in range(size if 0 <= slack < self.largest else 0):
                if terms[place].coefficient > slack:
                    force(terms[place].literal, is_true, trail)
            return slack < 0
        if self.tracker.retractions != retractions:
            self.tracker.restart(self)
            self.tracker.retractions = retractions
        self.tracker.catch_up(self, is_true, trail)
        slack, place = self.tracker.slack, self.tracker.forced
        while slack >= 0 and place < size and terms[place].coefficient > slack:
            force(terms[place].literal, is_true, trail)
            place += 1
        self.tracker.seen, self.tracker.forced = trail.size(), place
        return slack < 0

    cdef tuple listed(self):
        """Its literals in the order of a clause, their coefficients, and its degree."""
        cdef size_t place
        terms = sorted([
            (self.terms[place].literal, self.terms[place].coefficient) for place in range(self.size)
        ])
        return tuple([decoded(term[0]) for term in terms]), tuple([term[1] for term in terms]), self.degree


@cython.final
cdef class SlackTracker:
    """For a long inequality that is cited often: a hint costs what is new on the trail, not its length."""

    def __cinit__(self, Inequality inequality):
        cdef Term* terms = inequality.terms
        cdef size_t place, size = 8
        sort(terms, terms + inequality.size, is_larger)
        while size < 3 * inequality.size:
            size *= 2
        self.slots.resize(size)
        for place in range(inequality.size):
            self.slot(terms, terms[place].literal)[0] = place + 1
        self.restart(inequality)

    cdef uint32_t* slot(self, const Term* terms, Literal literal) noexcept:
        """The literal's slot, or the free one where it would go."""
        cdef size_t mask = self.slots.size() - 1
        cdef size_t place = (literal * 0x9E3779B97F4A7C15ULL >> 32) & mask
        while self.slots[place] and terms[self.slots[place] - 1].literal != literal:
            place = (place + 1) & mask
        return &self.slots[place]

    cdef void restart(self, Inequality inequality) noexcept:
        self.slack, self.seen, self.forced = inequality.total - inequality.degree, inequality.older_facts, 0

    cdef void catch_up(self, Inequality inequality, const uint8_t* is_true, vector[Literal]& trail) noexcept:
        cdef const Term* terms = inequality.terms
        cdef size_t place
        cdef uint32_t found
        if TERMS_PER_LOOKUP * (trail.size() - self.seen) > inequality.size:
            self.slack = inequality.slack(is_true)
            return
        for place in range(self.seen, trail.size()):
            found = self.slot(terms, trail[place] ^ 1)[0]
            if found:
                self.slack -= terms[found - 1].coefficient
