"""The rules that version 2 adds, as in reference/linear.py."""

from libc.stdint cimport UINT64_MAX, uint64_t
from libcpp.algorithm cimport sort

from mschecker.kernel.calculus cimport Weight
from mschecker.kernel.inequality cimport Inequality
from mschecker.kernel.state cimport Hint
from mschecker.kernel.store cimport INEQUALITY, Clause, literals_of
from mschecker.kernel.sum cimport NARROW_BITS
from mschecker.kernel.words cimport A_CUTOFF, A_DIVISOR, A_MULTIPLIER

from mschecker import faults, limits
from mschecker.faults import fault

cdef Weight HARD = UINT64_MAX
cdef Wide MAX_WIDE = limits.MAX_WIDE


cdef inline Wide magnitude(Clause* premise) noexcept:
    """Its degree plus all its coefficients."""
    if premise.size != INEQUALITY:
        return <Wide>premise.size + 1
    return (<Inequality>premise.storage.inequality).degree + (<Inequality>premise.storage.inequality).total


cdef inline size_t terms_in(vector[Hint]& premises) noexcept:
    cdef size_t place, terms = 0
    cdef Clause* premise
    for place in range(premises.size()):
        premise = premises[place].clause
        terms += (<Inequality>premise.storage.inequality).size if premise.size == INEQUALITY else premise.size
    return terms


cdef inline Wide room_after(Wide room, Wide multiplier, Wide size) noexcept:
    """room - multiplier * size, or any negative number if that is one."""
    if room < 0 or ((multiplier | size) >> 63 != 0 and size > room // multiplier):
        return -1
    return room - multiplier * size


cdef class LinearRules(State):
    def __cinit__(self):
        self.formed = Sum()

    cdef int load_inequalities(self, Inequalities given) except -1:
        cdef size_t index, place, size
        if given.degrees.empty():
            return 0
        self.cover(self.words.variables)
        for index in range(given.degrees.size()):
            size = given.starts[index + 1] - given.starts[index]
            self.formed.begin(self.words.variables, size, narrow=False)
            for place in range(given.starts[index], given.starts[index + 1]):
                if given.coefficients[place]:
                    self.formed.add_literals(&given.literals[place], 1, <Wide>given.coefficients[place])
            self.formed.degree = given.degrees[index]
            self.store_inequality(1)
        return 0

    cdef int store_inequality(self, Wide divisor) except -1:
        cdef Inequality inequality = self.formed.stored(self.is_true, self.trail.size(), divisor)
        if self.journal is not None:
            self.journal.append((True, self.store.next_id, *inequality.listed()))
        return self.store.add_inequality(inequality, self.scopes.size() + 1)

    cdef Wide read_summands(self) except -1:
        """Into `hints`, `listed` and `multipliers`. Returns the degree plus all the coefficients."""
        cdef Wide multiplier, room = MAX_WIDE
        cdef Hint* hint
        self.hints.clear()
        self.listed.clear()
        self.multipliers.clear()
        while not self.words.skip(c"0"):
            multiplier = self.words.factor(A_MULTIPLIER)
            self.multipliers.push_back(multiplier)
            hint = self.read_next_hint()
            if hint.weight != HARD:
                raise fault(faults.NOT_HARD, hint.id)
            room = room_after(room, multiplier, magnitude(hint.clause))
        while not self.words.skip(c"0"):
            multiplier = self.words.factor(A_MULTIPLIER)
            self.multipliers.push_back(multiplier)
            self.listed.push_back(self.words.literal())
            room = room_after(room, multiplier, 1)
        if room < 0:
            raise fault(faults.SUM_TOO_LARGE)
        return MAX_WIDE - room

    cdef int sum(self) except -1:
        cdef size_t place
        cdef Clause* premise
        self.new_id()
        cdef Wide divisor = self.words.factor(A_DIVISOR)
        cdef bint narrow = self.read_summands() >> NARROW_BITS == 0
        self.formed.begin(self.words.variables, terms_in(self.hints) + self.listed.size(), narrow)
        for place in range(self.hints.size()):
            premise = self.hints[place].clause
            if premise.size == INEQUALITY:
                self.formed.add_inequality(<Inequality>premise.storage.inequality, self.multipliers[place])
            else:
                self.formed.add_literals(literals_of(premise), premise.size, self.multipliers[place])
                self.formed.degree += self.multipliers[place]
        for place in range(self.listed.size()):
            self.formed.add_literals(&self.listed[place], 1, self.multipliers[self.hints.size() + place])
        return self.store_inequality(divisor)

    cdef int objective(self) except -1:
        cdef Hint hint
        self.new_id()
        self.read_hints(probes=False, soft=True)
        require_distinct(self.hints)
        if self.upper_bound == HARD:
            raise fault(faults.NO_UPPER_BOUND)
        self.formed.begin(self.words.variables, terms_in(self.hints), narrow=False)
        self.formed.degree = 1 - <Wide>(self.upper_bound - min(self.lower_bound, self.upper_bound))
        for hint in self.hints:
            if hint.weight:
                self.formed.add_literals(literals_of(hint.clause), hint.clause.size, <Wide>hint.weight)
                self.formed.degree += <Wide>hint.weight
        return self.store_inequality(1)

    cdef int clique(self) except -1:
        cdef size_t place
        self.new_id()
        self.words.literals(self.listed, c"0")
        self.require_exclusive(self.listed.data(), self.listed.size())
        for place in range(self.listed.size()):
            self.listed[place] ^= 1
        self.formed.begin(self.words.variables, self.listed.size(), narrow=True)
        self.formed.add_literals(self.listed.data(), self.listed.size(), 1)
        self.formed.degree = <Wide>self.listed.size() - 1
        return self.store_inequality(1)

    cdef int cutoff(self) except -1:
        self.upper_bound = min(self.upper_bound, self.words.natural(A_CUTOFF))
        return 0


cdef int require_distinct(vector[Hint]& hints) except -1:
    cdef vector[uint64_t] ids
    cdef size_t place
    cdef bint rising = True
    for place in range(1, hints.size()):
        rising &= hints[place - 1].id < hints[place].id
    if rising:
        return 0
    for place in range(hints.size()):
        ids.push_back(hints[place].id)
    sort(ids.begin(), ids.end())
    for place in range(1, ids.size()):
        if ids[place - 1] == ids[place]:
            raise fault(faults.LISTED_TWICE, ids[place])
    return 0
