"""Inequalities: how one is formed and stored, and how it propagates, as in reference/inequality.py.

Nothing here checks for overflow. `sum` is held below 2^126 before it is formed. Every other inequality
adds up fewer than 2^60 numbers below 2^64.
"""

cimport cython
from libc.stdlib cimport calloc, free
from libcpp.algorithm cimport sort

from mschecker.kernel.calculus cimport decoded

cdef enum:
    TRACKED_SIZE = 32
    CITATIONS_BEFORE_TRACKING = 16  # About what it costs to sort and index the terms.
    TERMS_PER_LOOKUP = 3


cdef inline Wide divided_up(Wide number, Wide divisor) noexcept:
    """The number is positive. Narrow division is several times faster."""
    if (number | divisor) >> 64 == 0:
        return <Wide>(<uint64_t>(number - 1) // <uint64_t>divisor) + 1
    return (number - 1) // divisor + 1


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
    cdef Wide slack(self, const uint8_t* is_true) noexcept:
        cdef Wide lost = 0
        cdef const Term* terms = self.terms.data()
        cdef size_t place
        for place in range(self.terms.size()):
            # A mask in place of a branch, which the processor could not predict.
            lost += terms[place].coefficient & -<Wide>is_true[terms[place].literal ^ 1]
        return self.total - lost - self.degree

    cdef bint propagate(self, uint8_t* is_true, vector[Literal]& trail, uint64_t retractions) except -1:
        """Whether it is the conflict. `retractions` counts how often the trail has been cut back."""
        cdef const Term* terms = self.terms.data()
        cdef size_t place, size = self.terms.size()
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
            (self.terms[place].literal, self.terms[place].coefficient) for place in range(self.terms.size())
        ])
        return tuple([decoded(term[0]) for term in terms]), tuple([term[1] for term in terms]), self.degree


@cython.final
cdef class SlackTracker:
    """For a long inequality that is cited often: a hint costs what is new on the trail, not its length."""

    def __cinit__(self, Inequality inequality):
        cdef Term* terms = inequality.terms.data()
        cdef size_t place, size = 8
        sort(terms, terms + inequality.terms.size(), is_larger)
        while size < 3 * inequality.terms.size():
            size *= 2
        self.slots.resize(size)
        for place in range(inequality.terms.size()):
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
        cdef const Term* terms = inequality.terms.data()
        cdef size_t place
        cdef uint32_t found
        if TERMS_PER_LOOKUP * (trail.size() - self.seen) > inequality.terms.size():
            self.slack = inequality.slack(is_true)
            return
        for place in range(self.seen, trail.size()):
            found = self.slot(terms, trail[place] ^ 1)[0]
            if found:
                self.slack -= terms[found - 1].coefficient


@cython.final
cdef class Sum:
    """The inequality being formed. Multipliers are positive."""

    def __dealloc__(self):
        free(self.coefficients)

    cdef int cover(self, uint64_t variables) except -1:
        if variables > self.covered:
            variables = max(variables, self.covered + self.covered // 4)
            free(self.coefficients)
            self.coefficients, self.covered = <Wide*>calloc(variables + 1, 2 * sizeof(Wide)), 0
            if self.coefficients == NULL:
                raise MemoryError
            self.covered = variables
        return 0

    cdef int add_literals(self, const Literal* literals, size_t size, Wide multiplier) except -1:
        if self.touched.size() < self.count + size:
            self.touched.resize(self.count + size)
        cdef Wide* coefficients = self.coefficients
        cdef Literal* touched = self.touched.data()
        cdef size_t count = self.count
        cdef Literal literal
        for literal in literals[:size]:
            touched[count] = literal
            count += coefficients[literal] == 0
            coefficients[literal] += multiplier
        self.count = count
        return 0

    cdef int add_inequality(self, Inequality inequality, Wide multiplier) except -1:
        cdef size_t place, size = inequality.terms.size()
        if self.touched.size() < self.count + size:
            self.touched.resize(self.count + size)
        cdef const Term* terms = inequality.terms.data()
        cdef Wide* coefficients = self.coefficients
        cdef Literal* touched = self.touched.data()
        cdef size_t count = self.count
        cdef Literal literal
        for place in range(size):
            touched[count] = literal = terms[place].literal
            count += coefficients[literal] == 0
            coefficients[literal] += multiplier * terms[place].coefficient
        self.count = count
        self.degree += multiplier * inequality.degree
        return 0

    cdef Inequality stored(self, const uint8_t* is_true, size_t fact_count, Wide divisor):
        """Make the four moves, and start afresh."""
        cdef Inequality inequality = Inequality.__new__(Inequality)
        cdef Wide coefficient, degree, total = 0, largest = 0
        cdef size_t place
        self.cancel_into(inequality.terms, is_true)
        degree, self.degree, inequality.older_facts = self.degree, 0, fact_count
        if degree <= 0:
            inequality.terms.clear()
            return inequality
        degree = divided_up(degree, divisor)
        cdef Term* terms = inequality.terms.data()
        for place in range(inequality.terms.size()):
            coefficient = terms[place].coefficient
            if divisor != 1:
                coefficient = divided_up(coefficient, divisor)
            if coefficient > degree:
                coefficient = degree
            if coefficient > largest:
                largest = coefficient
            terms[place].coefficient = coefficient
            total += coefficient
        inequality.degree, inequality.total, inequality.largest = degree, total, largest
        return inequality

    cdef int cancel_into(self, vector[Term]& terms, const uint8_t* is_true) except -1:
        """Cancel and apply the facts. A variable's second literal finds both coefficients cleared."""
        cdef Wide* coefficients = self.coefficients
        cdef Wide own, opposite, degree = self.degree
        cdef Literal literal
        cdef Term term
        terms.reserve(self.count)
        for literal in self.touched.data()[:self.count]:
            own, opposite = coefficients[literal], coefficients[literal ^ 1]
            coefficients[literal] = coefficients[literal ^ 1] = 0
            if own < opposite:
                own, opposite, literal = opposite, own, literal ^ 1
            if is_true[literal]:
                degree -= own
                continue
            degree -= opposite
            if own > opposite and not is_true[literal ^ 1]:
                term.coefficient, term.literal = own - opposite, literal
                terms.push_back(term)
        self.degree, self.count = degree, 0
        return 0
