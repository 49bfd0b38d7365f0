"""A weighted partial formula in flat arrays, with no Python object for a clause or a literal.

Every clause of the file is kept, so the clause at index i has the id i + 1 in a certificate. Clauses
are in the certificate's normal form: sets, ordered by variable, with ¬x before x.

Inequalities stand apart from the clauses, each as the checker stores it: Σ coefficient · literal ≥ degree,
ordered by variable, cancelled and saturated. One that always holds stays as 0 ≥ 0, so that ids are kept.
"""

cimport cython
from libc.stdint cimport UINT32_MAX, UINT64_MAX, int64_t, uint64_t
from libc.stdlib cimport abs
from libcpp.algorithm cimport sort, unique
from libcpp.vector cimport vector

HARD = UINT64_MAX
MAX_VARIABLE = 100_000_000


cdef inline bint precedes(int left, int right) noexcept nogil:
    return 2 * <long long>abs(left) + (left > 0) < 2 * <long long>abs(right) + (right > 0)


cdef inline bint has_lower_variable(const LinearTerm& left, const LinearTerm& right) noexcept nogil:
    return abs(left.literal) < abs(right.literal)


cdef int checked_literal(given) except 0:
    if not 0 < (given if given > 0 else -given) <= MAX_VARIABLE:
        raise ValueError(f"the literal {given} names no variable from 1 to {MAX_VARIABLE:,}")
    return given


cdef int128_t cancel(vector[LinearTerm]& terms, int128_t degree) noexcept:
    """Leave at most one term a variable, with a positive coefficient, and return the new degree."""
    cdef size_t position = 0, kept = 0
    cdef int variable
    cdef int128_t net
    sort(terms.begin(), terms.end(), &has_lower_variable)
    while position < terms.size():
        variable, net = abs(terms[position].literal), 0
        while position < terms.size() and abs(terms[position].literal) == variable:
            if terms[position].literal > 0:
                net += terms[position].coefficient
            else:
                net -= terms[position].coefficient
                degree -= terms[position].coefficient
            position += 1
        if net < 0:
            variable, net = -variable, -net
            degree += net
        if net:
            terms[kept].coefficient, terms[kept].literal = net, variable
            kept += 1
    terms.resize(kept)
    return degree


@cython.final
cdef class Formula:
    def __cinit__(self):
        self.starts.push_back(0)
        self.inequality_starts.push_back(0)
        self.offset = 0
        self.negative_terms = b""

    def __init__(self, clauses=()):
        for weight, literals in clauses:
            self.add(weight, literals)

    cdef int close_clause(self, uint64_t weight) except -1:
        """Make a clause of the literals pushed since the last one."""
        cdef size_t start = self.starts.back(), position
        for position in range(start + 1, self.literals.size()):
            if not precedes(self.literals[position - 1], self.literals[position]):
                sort(self.literals.begin() + start, self.literals.end(), &precedes)
                self.literals.erase(
                    unique(self.literals.begin() + start, self.literals.end()), self.literals.end()
                )
                break
        if self.literals.size() > UINT32_MAX:
            self.literals.resize(start)
            raise OverflowError(f"the clauses are over the limit of {UINT32_MAX:,} literals in all")
        if self.literals.size() > start:
            self.variables = max(self.variables, abs(self.literals.back()))
        self.starts.push_back(self.literals.size())
        self.weights.push_back(weight)
        return 0

    def add(self, uint64_t weight, literals):
        try:
            for literal in literals:
                self.literals.push_back(checked_literal(literal))
        except BaseException:
            self.literals.resize(self.starts.back())
            raise
        self.close_clause(weight)

    cdef int store_inequality(self, vector[LinearTerm]& terms, int128_t degree) except -1:
        """Add Σ terms ≥ degree, with coefficients of either sign. This uses up the terms."""
        cdef LinearTerm term
        cdef int highest = self.variables
        for term in terms:
            highest = max(highest, abs(term.literal))
        degree = cancel(terms, degree)
        if degree <= 0:
            degree = 0
            terms.clear()
        for term in terms:
            if min(term.coefficient, degree) >> 64:
                raise OverflowError(f"the coefficients of the variable {abs(term.literal)} sum past 2^64")
        for term in terms:
            self.inequality_literals.push_back(term.literal)
            self.coefficients.push_back(<uint64_t>min(term.coefficient, degree))
        self.inequality_starts.push_back(self.coefficients.size())
        self.degrees.push_back(degree)
        self.variables = highest
        return 0

    def add_inequality(self, terms, degree):
        """Add Σ coefficient · literal ≥ degree, for (coefficient, literal) pairs with any signs."""
        cdef vector[LinearTerm] given
        cdef LinearTerm term
        if not -2**120 < degree < 2**120:
            raise OverflowError(f"the degree {degree} is 2^120 or more in size")
        for coefficient, literal in terms:
            if not -2**64 < coefficient < 2**64:
                raise OverflowError(f"the coefficient {coefficient} is 2^64 or more in size")
            term.coefficient, term.literal = coefficient, checked_literal(literal)
            given.push_back(term)
        self.store_inequality(given, degree)

    def trim(self):
        """Give back the room that growing left unused."""
        self.starts.shrink_to_fit()
        self.literals.shrink_to_fit()
        self.weights.shrink_to_fit()
        self.inequality_starts.shrink_to_fit()
        self.inequality_literals.shrink_to_fit()
        self.coefficients.shrink_to_fit()
        self.degrees.shrink_to_fit()

    def __len__(self):
        return self.size()

    def __iter__(self):
        for index in range(self.size()):
            yield self.weight(index), self.clause(index)

    def __reduce__(self):
        objective = self.is_opb, self.maximise, self.offset, self.negative_terms
        state = list(self.inequalities()), self.variables, self.declared_variables, objective
        return Formula, (list(self),), state

    def __setstate__(self, state):
        inequalities, self.variables, self.declared_variables, objective = state
        self.is_opb, self.maximise, self.offset, self.negative_terms = objective
        for terms, degree in inequalities:
            self.add_inequality(terms, degree)

    @property
    def inequality_count(self):
        return self.degrees.size()

    def inequality(self, size_t index):
        """Its (coefficient, literal) pairs and its degree."""
        cdef size_t position, stop = self.inequality_starts.at(index + 1)
        terms = [
            (self.coefficients[position], self.inequality_literals[position])
            for position in range(self.inequality_starts[index], stop)
        ]
        return tuple(terms), self.degrees[index]

    def inequalities(self):
        return map(self.inequality, range(self.degrees.size()))

    cpdef int64_t first_inequality_id(self, bint minsat) except -1:
        """They follow the clauses, and the definitions that MinSAT gives its longer soft clauses."""
        cdef int64_t first = self.size() + 1
        cdef size_t index
        for index in range(self.size() if minsat else 0):
            if not self.is_hard(index) and self.length(index) > 1:
                first += 1 + self.length(index)
        return first

    def value(self, cost):
        """A cost, or a bound on it, in the terms of the file's own objective."""
        return -(cost + self.offset) if self.maximise else cost + self.offset

    @property
    def literal_count(self):
        return self.literals.size()

    def weight(self, size_t index):
        return self.weights.at(index)

    def clause(self, size_t index):
        cdef size_t position, stop = self.starts.at(index + 1)
        return tuple([self.literals[position] for position in range(self.starts[index], stop)])

    cpdef bint is_tautology(self, size_t index) except -1:
        cdef size_t position, stop = self.starts.at(index + 1)
        for position in range(self.starts[index] + 1, stop):
            if self.literals[position] == -self.literals[position - 1]:
                return True
        return False

    def length_counts(self, uint64_t least_weight):
        """How many of the clauses of at least this weight have 0, 1, 2, and more literals."""
        cdef vector[size_t] counts = vector[size_t](4)
        cdef size_t index
        for index in range(self.size()):
            if self.weights[index] >= least_weight:
                counts[min(self.length(index), 3)] += 1
        return tuple(counts)

    def evaluate(self, str model, bint minsat=False):
        """The model's cost and None, or None and the index of the first constraint that it breaks.

        For that index, the inequalities are counted on from the last clause.
        """
        if len(model) < self.variables:
            raise ValueError(f"the model has {len(model)} values for {self.variables} variables")
        cdef bytes encoded = model.encode("ascii")
        cdef const char* bits = encoded
        cdef uint64_t cost = 0
        cdef size_t index, position
        cdef int literal
        cdef bint satisfied
        cdef uint128_t total
        for index in range(self.size()):
            satisfied = False
            for position in range(self.starts[index], self.starts[index + 1]):
                literal = self.literals[position]
                if (bits[abs(literal) - 1] == c"1") == (literal > 0):
                    satisfied = True
                    break
            if not self.is_hard(index):
                cost += self.weights[index] if satisfied == minsat else 0
            elif not satisfied:
                return None, index
        for index in range(self.degrees.size()):
            total = 0
            for position in range(self.inequality_starts[index], self.inequality_starts[index + 1]):
                literal = self.inequality_literals[position]
                if (bits[abs(literal) - 1] == c"1") == (literal > 0):
                    total += self.coefficients[position]
            if total < self.degrees[index]:
                return None, self.size() + index
        return cost, None

    def cost(self, str model, bint minsat=False):
        """The model's cost, or None if it breaks a hard clause or an inequality."""
        return self.evaluate(model, minsat)[0]

    def cost_of_empty_clauses(self, bint minsat=False):
        """The lower bound that a certificate starts from: `inf` with an empty hard clause."""
        cdef uint64_t cost = 0
        cdef size_t index
        for index in range(self.size()):
            if self.length(index) == 0:
                if self.is_hard(index):
                    return float("inf")
                cost += 0 if minsat else self.weights[index]
        return cost
