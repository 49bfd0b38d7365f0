"""A weighted partial formula in flat arrays, with no Python object for a clause or a literal.

Every clause of the file is kept, so the clause at index i has the id i + 1 in a certificate. Clauses
are in the certificate's normal form: sets, ordered by variable, with ¬x before x.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, uint64_t
from libc.stdlib cimport abs
from libcpp.algorithm cimport sort, unique

HARD = UINT64_MAX
MAX_VARIABLE = 100_000_000


cdef inline bint precedes(int left, int right) noexcept nogil:
    return 2 * <long long>abs(left) + (left > 0) < 2 * <long long>abs(right) + (right > 0)


@cython.final
cdef class Formula:
    def __cinit__(self):
        self.starts.push_back(0)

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
        if self.literals.size() > start:
            self.variables = max(self.variables, abs(self.literals.back()))
        self.starts.push_back(self.literals.size())
        self.weights.push_back(weight)
        return 0

    def add(self, uint64_t weight, literals):
        cdef int literal
        try:
            for given in literals:
                if not 0 < (given if given > 0 else -given) <= MAX_VARIABLE:
                    raise ValueError(f"the literal {given} names no variable from 1 to {MAX_VARIABLE:,}")
                literal = given
                self.literals.push_back(literal)
        except BaseException:
            self.literals.resize(self.starts.back())
            raise
        self.close_clause(weight)

    def __len__(self):
        return self.size()

    def __iter__(self):
        for index in range(self.size()):
            yield self.weight(index), self.clause(index)

    def __reduce__(self):
        return Formula, (list(self),)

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
        """The model's cost and None, or None and the index of the first hard clause that it breaks."""
        if len(model) < self.variables:
            raise ValueError(f"the model has {len(model)} values for {self.variables} variables")
        cdef bytes encoded = model.encode("ascii")
        cdef const char* bits = encoded
        cdef uint64_t cost = 0
        cdef size_t index, position
        cdef int literal
        cdef bint satisfied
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
        return cost, None

    def cost(self, str model, bint minsat=False):
        """The model's cost, or None if it breaks a hard clause."""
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
