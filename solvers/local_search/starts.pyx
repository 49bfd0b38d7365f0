"""Assignments to start from: a vote of the clauses, and decimation (Cai, Luo and Zhang, IJCAI 2017)."""

cimport cython
from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.local_search.clauses cimport Clauses, Literal
from solvers.local_search.randomness cimport below
from solvers.local_search.walk cimport Walk

cdef enum:
    UNSET = 2
    SAMPLES = 8


def vote(Formula formula, bint minsat):
    """The assignment in which each variable has the value that most of its soft weight wants."""
    cdef vector[float] votes = vector[float](formula.variables + 1)
    cdef bytearray model = bytearray(formula.variables)
    cdef char* bits = model
    cdef size_t index
    cdef int position, name
    cdef float share
    for index in range(formula.size()):
        if not formula.is_hard(index) and formula.length(index):
            share = <float>formula.weights[index] / (1 << min(formula.length(index), 20))
            for position in range(formula.length(index)):
                name = formula.first(index)[position]
                votes[abs(name)] += share if (name > 0) != minsat else -share
    for name in range(formula.variables):
        bits[name] = c"0" + (votes[name + 1] > 0)
    return model.decode("ascii")


def dominant_weight(Formula formula):
    """The top soft weight if it exceeds all the lighter ones together, as a hard clause's does. Else HARD."""
    cdef uint64_t weight, heaviest = 0, lighter = 0
    for weight in formula.weights:
        heaviest = max(heaviest, weight if weight != UINT64_MAX else 0)
    for weight in formula.weights:
        lighter += weight if weight < heaviest else 0
    return heaviest if 0 < lighter < heaviest else UINT64_MAX


def decimate(Walk walk):
    """Start the walk at a new assignment: hard units first, then heavy soft units, then any variable."""
    Decimation(walk).run()


@cython.final
cdef class Decimation:
    cdef Walk walk
    cdef Clauses clauses
    cdef uint64_t dominant_cost  # clauses of this cost count as hard
    cdef vector[uint32_t] open_counts  # 0 once the clause is satisfied
    cdef vector[uint32_t] hard_units, soft_units

    def __init__(self, Walk walk):
        self.walk, self.clauses = walk, walk.clauses
        self.dominant_cost = dominant_weight(self.clauses.formula)

    cdef int run(self) except -1:
        cdef Walk walk = self.walk
        cdef uint32_t clause, variable, count = walk.variable_count()
        cdef uint32_t offset = below(&walk.random_state, count)
        walk.signs.assign(count, UNSET)
        self.open_counts.resize(self.clauses.size)
        for clause in range(self.clauses.size):
            if not self.clauses.wants_false(clause):
                self.open_counts[clause] = self.clauses.length(clause)
                if self.open_counts[clause] == 1:
                    self.note_unit(clause)
        for variable in range(count):
            variable = (variable + offset) % count
            while walk.signs[variable] == UNSET:
                if not self.hard_units.empty():
                    self.satisfy(take(self.hard_units, self.hard_units.size() - 1))
                elif not self.soft_units.empty():
                    self.satisfy(take(self.soft_units, self.heavy_unit()))
                else:
                    self.assign(2 * variable + self.favoured_sign(variable))
                if walk.charge() and self.clauses.budget.stopped:
                    walk.signs = walk.best_signs
        return walk.recount()

    cdef int note_unit(self, uint32_t clause) except -1:
        if clause < self.clauses.hard_count or self.clauses.cost(clause) >= self.dominant_cost:
            self.hard_units.push_back(clause)
        else:
            self.soft_units.push_back(clause)
        return 0

    cdef uint32_t heavy_unit(self) noexcept:
        """The place of the heaviest of a few soft units."""
        cdef uint32_t place, best = below(&self.walk.random_state, self.soft_units.size())
        for _ in range(SAMPLES):
            place = below(&self.walk.random_state, self.soft_units.size())
            if self.clauses.cost(self.soft_units[place]) > self.clauses.cost(self.soft_units[best]):
                best = place
        self.walk.work += SAMPLES
        return best

    cdef bint favoured_sign(self, uint32_t variable) noexcept:
        """In MinSAT the sign that satisfies fewer clauses, and else any."""
        if self.clauses.minsat and self.clauses.first_long < self.clauses.size:
            return self.clauses.frequency(2 * variable + 1) < self.clauses.frequency(2 * variable)
        return below(&self.walk.random_state, 2)

    cdef int satisfy(self, uint32_t clause) except -1:
        cdef uint32_t position
        cdef Literal literal
        for position in range(self.clauses.length(clause) if self.open_counts[clause] else 0):
            literal = self.clauses.first(clause)[position]
            if self.walk.signs[literal >> 1] == UNSET:
                return self.assign(literal)
        return 0

    cdef int assign(self, Literal literal) except -1:
        cdef uint32_t position, clause
        self.walk.signs[literal >> 1] = literal & 1
        for position in range(self.clauses.frequency(literal)):
            self.open_counts[self.clauses.containing(literal)[position]] = 0
        for position in range(self.clauses.frequency(literal ^ 1)):
            clause = self.clauses.containing(literal ^ 1)[position]
            if self.open_counts[clause]:
                self.open_counts[clause] -= 1
                if self.open_counts[clause] == 1:
                    self.note_unit(clause)
        self.walk.work += 4 + self.clauses.frequency(literal) + self.clauses.frequency(literal ^ 1)
        return 0


cdef inline uint32_t take(vector[uint32_t]& items, size_t place) noexcept:
    cdef uint32_t item = items[place]
    items[place] = items.back()
    items.pop_back()
    return item
