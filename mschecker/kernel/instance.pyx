"""The original instance in flat arrays, and the cost of a model."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport UINT32_MAX, UINT64_MAX

from mschecker.kernel.calculus cimport as_number, decoded, decoded_clause, make_clause

from mschecker import faults
from mschecker.faults import fault

cdef Weight HARD = UINT64_MAX
cdef size_t EVALUATIONS_BEFORE_TALLY = 6  # About what it costs to make one.
# For each variable. With fewer, evaluating a model afresh costs little more than reading it.
cdef size_t LITERALS_FOR_TALLY = 3


cdef inline uint64_t folded(uint64_t digest, uint64_t number) noexcept:
    """As in digest.py."""
    digest = (digest + number + 1) * 0x9E3779B97F4A7C15ULL
    return digest ^ digest >> 32


cdef inline bint holds(Literal literal, Cursor model) noexcept:
    return (model[(literal >> 1) - 1] ^ literal) & 1 == 0


cdef inline bint is_satisfied(CompiledInstance instance, size_t index, Cursor model) noexcept:
    cdef bint satisfied = False
    cdef size_t place
    for place in range(instance.starts[index], instance.starts[index + 1]):
        satisfied |= holds(instance.literals[place], model)
    return satisfied


cdef class CompiledInstance:
    def __cinit__(self):
        self.starts.push_back(0)
        self.inequalities = Inequalities()

    def __len__(self):
        return self.weights.size()

    def clause(self, size_t index):
        cdef Weight weight = self.weights.at(index)
        cdef size_t start = self.starts[index], size = self.starts[index + 1] - start
        return as_number(weight), decoded_clause(self.literals.data() + start, size)

    def listed(self):
        return [self.clause(index) for index in range(self.weights.size())]

    cdef int copy_clause(self, size_t index, vector[Literal]& clause) except -1:
        cdef Literal* literals = self.literals.data()
        clause.assign(literals + self.starts[index], literals + self.starts[index + 1])
        return make_clause(clause)

    def clause_digests(self):
        cdef uint64_t digest, unordered = 0, ordered = 0
        cdef vector[Literal] clause
        cdef Literal literal
        cdef size_t index
        for index in range(self.weights.size()):
            self.copy_clause(index, clause)
            digest = folded(1, self.weights[index])
            for literal in clause:
                digest = folded(digest, literal)
            unordered, ordered = unordered + digest, folded(ordered, digest)
        return unordered, ordered

    def replay(self, int version, bint minsat):
        if version:
            from mschecker.kernel.extended import ExtendedReplay

            return ExtendedReplay(self, version, minsat)
        from mschecker.kernel.classic import ClassicReplay

        return ClassicReplay(self)

    cpdef Weight cost(self, bytes model, bint minsat) except? 0:
        cdef Cursor bits = model
        cdef unsigned char strays = 0
        cdef size_t place, length = len(model)
        cdef Weight falsified
        for place in range(length):
            strays |= (bits[place] & 0xFE) ^ c"0"
        if strays:
            raise fault(faults.NOT_BITS)
        if length < self.variables:
            raise fault(faults.SHORT_MODEL, length, self.variables)
        PyErr_CheckSignals()
        self.evaluations += 1
        if self.evaluations == EVALUATIONS_BEFORE_TALLY:
            if LITERALS_FOR_TALLY * self.variables <= self.literals.size() <= UINT32_MAX:
                self.tally = Tally(self)
        if self.tally is not None:
            self.tally.move_to(bits, self.weights.data())
        if self.tally is None or self.tally.broken:
            falsified = self.falsified_weight(bits)
        else:
            falsified = self.tally.falsified
        self.inequalities.require_all(bits)
        return self.total - falsified if minsat else falsified

    cdef Weight falsified_weight(self, Cursor model) except? 0:
        cdef Weight falsified = 0
        cdef size_t index
        for index in range(self.weights.size()):
            if not is_satisfied(self, index, model):
                if self.weights[index] == HARD:
                    raise fault(faults.BROKEN_CLAUSE, index + 1)
                falsified += self.weights[index]
        return falsified

    def paid_for(self, bytes model, bint minsat):
        cdef size_t index
        cdef Cursor bits = model
        self.cost(model, minsat)
        return [
            index
            for index in range(self.weights.size())
            if 0 < self.weights[index] < HARD and is_satisfied(self, index, bits) == minsat
        ]


@cython.final
cdef class Inequalities:
    """Those of the instance, before the four moves."""

    def __cinit__(self):
        self.starts.push_back(0)

    def __len__(self):
        return self.degrees.size()

    def __getitem__(self, size_t index):
        cdef size_t place
        if index >= self.degrees.size():
            raise IndexError(index)
        places = range(self.starts[index], self.starts[index + 1])
        terms = [(self.coefficients[place], decoded(self.literals[place])) for place in places]
        return terms, self.degrees[index]

    cdef int add(
        self, vector[int64_t]& coefficients, vector[Literal]& literals, int sign, int64_t degree
    ) except -1:
        """Both sides are multiplied by the sign. Then -a·x is written as a·¬x - a."""
        cdef Wide raised = <Wide>(sign * degree)
        cdef int64_t coefficient
        cdef size_t place
        for place in range(literals.size()):
            coefficient = sign * coefficients[place]
            self.literals.push_back(literals[place] ^ (coefficient < 0))
            if coefficient < 0:
                coefficient = -coefficient
                raised += <Wide>coefficient
            self.coefficients.push_back(coefficient)
        self.starts.push_back(self.literals.size())
        self.degrees.push_back(raised)
        return 0

    cdef int require_all(self, Cursor model) except -1:
        cdef size_t index, place
        cdef Wide reached
        for index in range(self.degrees.size()):
            reached = 0
            for place in range(self.starts[index], self.starts[index + 1]):
                reached += <Wide>(self.coefficients[place] * holds(self.literals[place], model))
            if reached < self.degrees[index]:
                raise fault(faults.BROKEN_INEQUALITY, index + 1)
        return 0


@cython.final
cdef class Tally:
    """Each clause's count of true literals, so that a model costs only its difference from the last."""

    def __cinit__(self, CompiledInstance instance):
        cdef Literal literal
        cdef size_t index, place
        self.starts.resize(instance.variables + 2)
        for literal in instance.literals:
            self.starts[literal >> 1] += 1
        for place in range(1, self.starts.size()):
            self.starts[place] += self.starts[place - 1]
        self.occurrences.resize(instance.literals.size())
        self.true_counts.resize(instance.weights.size())
        self.model.resize(instance.variables, c"0")
        self.falsified = instance.total
        for index in range(instance.weights.size()):
            self.broken += instance.weights[index] == HARD
            for place in range(instance.starts[index], instance.starts[index + 1]):
                literal = instance.literals[place]
                self.starts[literal >> 1] -= 1
                self.occurrences[self.starts[literal >> 1]] = 2 * index + (literal & 1)
                if not literal & 1:
                    self.count(index, 1, instance.weights.data())

    cdef void move_to(self, Cursor model, Weight* weights) noexcept:
        cdef size_t place
        cdef uint32_t occurrence
        for place in range(self.model.size()):
            if self.model[place] != model[place]:
                self.model[place] = model[place]
                for occurrence in self.occurrences.data()[self.starts[place + 1]:self.starts[place + 2]]:
                    self.count(occurrence >> 1, -1 if (occurrence ^ model[place]) & 1 else 1, weights)

    cdef void count(self, uint32_t index, int change, Weight* weights) noexcept:
        cdef uint32_t before = self.true_counts[index]
        self.true_counts[index] = before + change
        if before == 0 or self.true_counts[index] == 0:
            if weights[index] == HARD:
                self.broken -= change
            else:
                self.falsified -= change * weights[index]
