"""Every row that the program may take, as the certificate has it, and the point to hold them against."""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.sat.inequalities cimport Inequality, Summand
from solvers.sat.loading cimport Loader
from solvers.sat.propagator cimport HEADER_WORDS, LEARNT, Clause, Literal, Reference, literals_of

cdef double LEAST_DEPTH = 1e-3
# Of binary clauses, and of longer ones. Each round looks at the whole pool, and the oracle has the rest.
cdef size_t MOST_CLAUSES = 250_000


cdef inline uint64_t scrambled(uint64_t number) noexcept:
    number *= 0x9E3779B97F4A7C15ULL
    return (number ^ number >> 29) * 0xBF58476D1CE4E5B9ULL


cdef double norm_of(Inequality* inequality) noexcept:
    cdef Summand summand
    cdef double squares = 0
    for summand in inequality.summands:
        squares += <double>summand.coefficient * summand.coefficient
    return sqrt(max(squares, 1.0))


@cython.final
cdef class Rows:
    def __init__(self, Loader loader):
        """Start with the oracle's hard clauses and inequalities."""
        cdef Reference reference = HEADER_WORDS
        cdef Clause* clause
        cdef size_t index
        cdef size_t[2] counts = [0, 0]
        self.propagator = loader.propagator
        # A variable that no row has yet counts a half, so that only rows near the program are violated.
        self.point.assign(self.propagator.values.size(), 0.5)
        while reference < self.propagator.arena.size():
            clause = self.propagator.clause(reference)
            if not clause.flags & LEARNT and counts[clause.size > 2] < MOST_CLAUSES:
                counts[clause.size > 2] += 1
                self.add_clause(literals_of(clause), clause.size, clause.derivation)
            reference = self.propagator.after(reference)
        if loader.inequalities is not None:
            for index in range(loader.inequalities.inequalities.size()):
                self.add(&loader.inequalities.inequalities[index])

    def __len__(self):
        return self.rows.size()

    cdef bint is_new(self, Inequality* inequality) except -1:
        """True once for each inequality. A clash of digests only loses a row."""
        cdef uint64_t digest = <uint64_t>inequality.degree
        cdef Summand summand
        for summand in inequality.summands:
            digest += scrambled(scrambled(summand.literal + 1) + summand.coefficient)
        return self.digests.insert(digest).second

    cdef int add(self, Inequality* inequality) except -1:
        """Takes over a hold on the derivation."""
        cdef Row row
        cdef Summand summand
        row.inequality, row.norm, row.idle, row.in_program = inequality[0], norm_of(inequality), 0, False
        row.scale, row.mass = 1, <double>inequality.degree
        for summand in inequality.summands:
            row.scale = max(row.scale, <double>summand.coefficient)
            row.mass += summand.coefficient
        self.rows.push_back(row)
        self.propagator.ticks += 20 + 2 * inequality.summands.size()
        return 0

    cdef bint add_clause(self, Literal* literals, size_t size, Handle derivation) except -1:
        cdef Inequality inequality
        cdef size_t position
        inequality.degree, inequality.derivation = 1, derivation
        for position in range(size):
            if self.propagator.root_value(literals[position]) > 0:
                return False
            if self.propagator.root_value(literals[position]) == 0:
                inequality.summands.push_back(Summand(literals[position], 1))
        if not self.is_new(&inequality):
            return False
        self.propagator.derivations.hold(derivation)
        self.add(&inequality)
        return True

    cdef double surplus(self, Inequality* inequality) noexcept:
        cdef Summand summand
        cdef double total = -<double>inequality.degree
        for summand in inequality.summands:
            total += self.point[summand.literal] * summand.coefficient
        return total

    cdef double depth_of(self, Inequality* inequality) noexcept:
        """How far the point lies on its wrong side."""
        return -self.surplus(inequality) / norm_of(inequality)

    cdef int find_violated(self, vector[uint32_t]& found, size_t most, bint with_pairs) except -1:
        """The deepest rows that the program lacks. Binary clauses can be left to the search for cliques."""
        cdef vector[pair[double, uint32_t]] violated
        cdef uint32_t index
        cdef Row* row
        cdef double surplus
        cdef size_t visited = 0
        for index in range(self.rows.size()):
            row = &self.rows[index]
            if not row.in_program and (with_pairs or not is_pair(row)):
                surplus = self.surplus(&row.inequality)
                visited += 1 + row.inequality.summands.size()
                if surplus < -LEAST_DEPTH * row.norm:
                    violated.push_back(pair[double, uint32_t](surplus / row.norm, index))
        self.propagator.ticks += visited // 4
        sort(violated.begin(), violated.end())
        found.clear()
        for index in range(min(most, violated.size())):
            found.push_back(violated[index].second)
        return 0
