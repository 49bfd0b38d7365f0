"""The original instance in flat arrays: the reader's shortcut over plain lines, and the cost of a model."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport UINT64_MAX
from libc.string cimport memchr

from mschecker.kernel.calculus cimport as_number, decoded_clause, encoded
from mschecker.kernel.words cimport is_space, past_blanks, past_digits

from mschecker import faults, limits
from mschecker.faults import fault

cdef uint64_t MAX_VARIABLE = limits.MAX_VARIABLE
cdef uint64_t MAX_CLAUSES = limits.MAX_CLAUSES
cdef Weight MAX_INSTANCE_WEIGHT = limits.MAX_INSTANCE_WEIGHT
cdef Weight MAX_SUM = limits.MAX_SUM
cdef Weight HARD = UINT64_MAX
cdef size_t EVALUATIONS_BEFORE_TALLY = 6  # About what it costs to make one.


cdef inline bint holds(Literal literal, Cursor model) noexcept:
    return (model[(literal >> 1) - 1] ^ literal) & 1 == 0


@cython.final
cdef class CompiledInstance:
    def __cinit__(self):
        self.starts.push_back(0)

    def __len__(self):
        return self.weights.size()

    def add(self, weight, literals):
        for number in literals:
            self.literals.push_back(encoded(number))
        self.close_clause(min(weight, HARD))

    def listed(self):
        cdef size_t* starts = self.starts.data()
        cdef Literal* literals = self.literals.data()
        return [
            (as_number(self.weights[i]), decoded_clause(literals + starts[i], starts[i + 1] - starts[i]))
            for i in range(self.weights.size())
        ]

    def replay(self, int version, bint minsat):
        if version:
            from mschecker.kernel.extended import ExtendedReplay

            return ExtendedReplay(self, version, minsat)
        from mschecker.kernel.classic import ClassicReplay

        return ClassicReplay(self)

    cdef int close_clause(self, Weight weight) except -1:
        cdef size_t place
        for place in range(self.starts.back(), self.literals.size()):
            self.variables = max(self.variables, <uint64_t>(self.literals[place] >> 1))
        self.starts.push_back(self.literals.size())
        self.weights.push_back(weight)
        if weight != HARD:
            self.total += weight
        return 0

    def take_plain_lines(self, text, bint weighted, top, set tops):
        cdef bytes block = text.block
        cdef Cursor start = block
        cdef Cursor end = start + len(block)
        cdef Cursor line = start + <size_t>text.position
        cdef Cursor cursor
        cdef Weight least_hard = min(top, HARD), weight, last_top = HARD
        cdef size_t count = 0
        while line < end and self.weights.size() < MAX_CLAUSES:
            cursor = past_blanks(line)
            if cursor[0] == c"\n" or cursor[0] == c"c":
                line = <Cursor>memchr(cursor, c"\n", end - cursor) + 1
                count += 1
                continue
            weight = 1
            if cursor[0] == c"h" and is_space(cursor[1]):
                cursor, weight = past_blanks(cursor + 1), HARD
            elif weighted and (cursor := past_digits(cursor, &weight)) == NULL:
                break
            if weight < least_hard and weight > min(MAX_INSTANCE_WEIGHT, MAX_SUM - self.total):
                break
            cursor = self.take_literals(cursor)
            if cursor == NULL:
                self.literals.resize(self.starts.back())
                break
            if least_hard <= weight < HARD and weight != last_top and len(tops) < 2:
                last_top = weight
                tops.add(weight)
            self.close_clause(weight if weight < least_hard else HARD)
            line = cursor + 1
            count += 1
        text.position = line - start
        text.line += count

    cdef Cursor take_literals(self, Cursor cursor) except? NULL:
        """The line's end, if plain literals and a 0 lead up to it, or else NULL."""
        cdef uint64_t variable
        cdef bint negative
        while True:
            negative = cursor[0] == c"-"
            cursor = past_digits(cursor + negative, &variable)
            if cursor == NULL or variable > MAX_VARIABLE:
                return NULL
            if variable == 0:
                return cursor if cursor[0] == c"\n" and not negative else NULL
            self.literals.push_back(2 * variable + 1 - negative)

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
        if self.evaluations == EVALUATIONS_BEFORE_TALLY and self.variables <= self.literals.size():
            self.tally = Tally(self)
        if self.tally is not None:
            self.tally.move_to(bits, self.weights.data())
        if self.tally is None or self.tally.broken:
            falsified = self.falsified_weight(bits)
        else:
            falsified = self.tally.falsified
        return self.total - falsified if minsat else falsified

    cdef Weight falsified_weight(self, Cursor model) except? 0:
        cdef Weight falsified = 0
        cdef size_t index, place
        cdef bint satisfied
        for index in range(self.weights.size()):
            satisfied = False
            for place in range(self.starts[index], self.starts[index + 1]):
                satisfied |= holds(self.literals[place], model)
            if not satisfied:
                if self.weights[index] == HARD:
                    raise fault(faults.BROKEN_CLAUSE, index + 1)
                falsified += self.weights[index]
        return falsified


@cython.final
cdef class Tally:
    """Each clause's count of true literals, so that a model costs only its difference from the last."""

    def __cinit__(self, CompiledInstance instance):
        cdef Literal literal
        cdef size_t index, place
        self.starts.resize(2 * instance.variables + 3)
        for literal in instance.literals:
            self.starts[literal] += 1
        for place in range(1, self.starts.size()):
            self.starts[place] += self.starts[place - 1]
        self.occurrences.resize(instance.literals.size())
        self.true_counts.resize(instance.weights.size())
        self.falsified = instance.total
        for index in range(instance.weights.size()):
            self.broken += instance.weights[index] == HARD
            for place in range(instance.starts[index], instance.starts[index + 1]):
                literal = instance.literals[place]
                self.starts[literal] -= 1
                self.occurrences[self.starts[literal]] = index
        self.model.resize(instance.variables, c"0")
        for place in range(instance.variables):
            self.count(2 * place + 2, 1, instance.weights.data())

    cdef void move_to(self, Cursor model, Weight* weights) noexcept:
        cdef size_t place
        cdef Literal now_true
        for place in range(self.model.size()):
            if self.model[place] != model[place]:
                self.model[place] = model[place]
                now_true = 2 * place + 2 + (model[place] & 1)
                self.count(now_true, 1, weights)
                self.count(now_true ^ 1, -1, weights)

    cdef void count(self, Literal literal, int change, Weight* weights) noexcept:
        cdef size_t place
        cdef uint32_t index, before
        for place in range(self.starts[literal], self.starts[literal + 1]):
            index = self.occurrences[place]
            before = self.true_counts[index]
            self.true_counts[index] = before + change
            if before == 0 or self.true_counts[index] == 0:
                if weights[index] == HARD:
                    self.broken -= change
                else:
                    self.falsified -= change * weights[index]
