"""The loops that run for each literal: each makes one batch of clauses, or turns one into text.

A batch is a small `Formula`. The callers check the parameters and decide how large a batch is.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from msgen.randomness cimport Random

from msformats import lehmer
from msformats.formula import HARD


def random_clauses(Random random, Random weights, int k, int variables, size_t count, uint64_t max_weight):
    """Clauses of k distinct variables with random signs."""
    cdef Formula batch = Formula()
    cdef vector[uint64_t] chosen
    cdef uint64_t index
    for _ in range(count):
        random.choose(variables, k, chosen)
        for index in chosen:
            batch.literals.push_back(<int>index + 1 if random.next_word() & 1 else -<int>index - 1)
        batch.close_clause(1 + weights.draw(max_weight))
    return batch


def cut_clauses(vector[uint64_t] edges, Random weights, uint64_t max_weight):
    """Two clauses for each edge. The edge between the nodes low < high has the number C(high, 2) + low."""
    cdef Formula batch = Formula()
    cdef uint64_t edge, high, weight
    cdef int sign
    for edge in edges:
        # The root is a guess from above, so its rounding cannot change the result.
        high = <uint64_t>sqrt(2.0 * edge) + 2
        while high * (high - 1) // 2 > edge:
            high -= 1
        weight = 1 + weights.draw(max_weight)
        for sign in range(1, -2, -2):
            batch.literals.push_back(sign * <int>(edge - high * (high - 1) // 2 + 1))
            batch.literals.push_back(sign * <int>(high + 1))
            batch.close_clause(weight)
    return batch


def textbook_clauses(start, int variables, size_t count, unsigned int k):
    """The formula φ(start, variables, count, k)."""
    cdef Formula batch = Formula()
    cdef uint64_t modulus = lehmer.MODULUS, multiplier = lehmer.MULTIPLIER, term = lehmer.term(start)
    cdef unsigned int residue
    cdef int variable
    for _ in range(count):
        for variable in range(1, variables + 1):
            residue = <unsigned int>term % <unsigned int>(2 * variables)
            if residue < k:
                batch.literals.push_back(-variable if residue % 2 else variable)
            term = term * multiplier % modulus
        batch.close_clause(1)
    return batch


@cython.final
cdef class ValueCoder:
    """Clauses about CSP variables of so many values, with `width` Boolean variables for each.

    Those are the value's bits, lowest first, if `binary`, and else one for each value. A tuple of
    values is given as a number in base `values`, whose last digit belongs to the scope's last variable.
    """

    cdef readonly int values, width
    cdef readonly bint binary

    def __init__(self, values, *, bint binary):
        self.values = values
        self.binary = binary
        self.width = (values - 1).bit_length() if binary else values

    cdef inline int boolean(self, int variable, int offset) noexcept:
        return variable * self.width + offset + 1

    cdef int push_denial(self, Formula batch, int variable, int value) except -1:
        """Add to the open clause the literals that say "variable ≠ value"."""
        cdef int bit
        if self.binary:
            for bit in range(self.width):
                batch.literals.push_back((-1 if value >> bit & 1 else 1) * self.boolean(variable, bit))
        else:
            batch.literals.push_back(-self.boolean(variable, value))
        return 0

    def at_least_one(self, int variable):
        return Formula([(HARD, range(self.boolean(variable, 0), self.boolean(variable + 1, 0)))])

    def none_above(self, int variable, int value):
        """The at-most-one clauses that pair this value with a higher one."""
        cdef Formula batch = Formula()
        cdef uint64_t hard = HARD
        cdef int higher
        for higher in range(value + 1, self.values):
            self.push_denial(batch, variable, value)
            self.push_denial(batch, variable, higher)
            batch.close_clause(hard)
        return batch

    def denials(self, int variable, codes):
        cdef Formula batch = Formula()
        for code in codes:
            self.push_denial(batch, variable, code)
            batch.close_clause(HARD)
        return batch

    def conflicts(self, vector[int] scope, vector[uint64_t] forbidden, uint64_t weight):
        """A clause against each forbidden tuple."""
        cdef Formula batch = Formula()
        cdef vector[int] digits = vector[int](scope.size())
        cdef uint64_t number
        cdef size_t place
        for number in forbidden:
            for place in reversed(range(scope.size())):
                digits[place] = number % self.values
                number //= self.values
            for place in range(scope.size()):
                self.push_denial(batch, scope[place], digits[place])
            batch.close_clause(weight)
        return batch

    def supports(self, int variable, int other, blocks, uint64_t weight, *, bint transposed):
        """For each value of the variable, a clause: it implies a value of the other that goes with it.

        `blocks` hold the forbidden pairs of (variable, other), or of (other, variable) if `transposed`.
        """
        cdef Formula batch = Formula()
        cdef size_t values = self.values, value, partner, pair
        cdef vector[char] forbidden = vector[char](values * values)
        for block in blocks:
            for pair in block:
                forbidden[pair] = True
        for value in range(values):
            if not transposed:
                self.push_denial(batch, variable, value)
            for partner in range(values):
                if not forbidden[partner * values + value if transposed else value * values + partner]:
                    batch.literals.push_back(self.boolean(other, partner))
            # Either way the literals come in the order of their variables, which saves sorting them.
            if transposed:
                self.push_denial(batch, variable, value)
            batch.close_clause(weight)
        return batch


cdef inline int append_word(string& text, uint64_t number) except -1:
    cdef char word[21]
    cdef int start = 20
    word[20] = c" "
    while start == 20 or number:
        start -= 1
        word[start] = c"0" + number % 10
        number //= 10
    text.append(word + start, 21 - start)
    return 0


def render(Formula batch, *, bint weighted):
    """The batch's lines in WCNF, or in CNF if not `weighted`."""
    cdef string text
    cdef size_t index
    cdef int literal
    for index in range(batch.size()):
        if weighted and batch.is_hard(index):
            text.append(b"h ")
        elif weighted:
            append_word(text, batch.weights[index])
        for literal in batch.first(index)[:batch.length(index)]:
            if literal < 0:
                text.push_back(c"-")
            append_word(text, abs(literal))
        text.append(b"0\n")
    return <bytes>text
