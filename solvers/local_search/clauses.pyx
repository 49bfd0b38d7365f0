"""What is left of a formula for a search that wants a model cheaper than the best, with occurrence lists.

A soft clause that weighs as much as the best model is hard here. Variables that the hard clauses fix are
gone, and the soft units of a variable are merged into one.
"""

cimport cython
from libc.stdint cimport UINT32_MAX, UINT64_MAX, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula, int128_t

cdef enum:
    SATISFIED = -1
    # Units that are left after so many scans stay as clauses.
    FIXING_SCANS = 3


@cython.final
cdef class Clauses:
    """`exhausted` says that there is nothing to search: no cheaper model exists, or the run was stopped."""

    def __init__(self, task):
        self.formula, self.budget, self.minsat = task.formula, task.budget, task.minsat
        if self.formula.literals.size() + self.formula.inequality_literals.size() >= UINT32_MAX:
            raise MemoryError
        self.ceiling = min(task.upper, UINT64_MAX)
        self.fixed.resize(self.formula.variables + 1)
        self.numbers.assign(self.formula.variables + 1, -1)
        self.starts.push_back(0)
        self.exhausted = not (
            self.fix_variables()
            and self.add_inequalities()
            and self.add_hard()
            and self.add_soft_units()
            and self.add_long_soft()
            and self.list_occurrences()
        )
        self.numbers = vector[int]()

    cdef bint goes_on(self, uint64_t work) except -1:
        """A limit on work only pauses a search, which then needs all its clauses."""
        self.budget.charge(2 * work)
        return not self.budget.stopped

    cdef bint fix_variables(self) except -1:
        cdef size_t index
        cdef bint changed
        for _ in range(FIXING_SCANS):
            changed = False
            for index in range(self.formula.size()):
                if self.is_binding(index):
                    changed |= self.fix_by(index)
                    if not self.goes_on(1):
                        return False
            if not changed:
                break
        return True

    cdef bint fix_by(self, size_t index) except -1:
        """Fix what a binding clause forces, and tell whether it forces anything."""
        cdef int position, name
        cdef bint wants_false = self.minsat and not self.formula.is_hard(index)
        cdef int count = self.count_open(index)
        if count < 1 or count > 1 and not wants_false:
            return False
        for position in range(self.formula.length(index)):
            name = self.formula.first(index)[position]
            if not self.fixed[abs(name)]:
                self.fixed[abs(name)] = 1 if (name > 0) != wants_false else -1
        return True

    cdef int count_open(self, size_t index) noexcept:
        """How many of the clause's literals are free, or SATISFIED."""
        cdef int position, name, previous = 0, count = 0
        for position in range(self.formula.length(index)):
            name = self.formula.first(index)[position]
            if name == -previous or name * self.fixed[abs(name)] > 0:
                return SATISFIED
            count += self.fixed[abs(name)] == 0
            previous = name
        return count

    cdef Literal literal_of(self, int name) except? 0:
        if self.numbers[abs(name)] < 0:
            self.numbers[abs(name)] = self.names.size()
            self.names.push_back(abs(name))
        return 2 * self.numbers[abs(name)] + (name < 0)

    cdef int append(self, size_t index) except -1:
        """Put the clause's free literals at the end of `literals`."""
        cdef int position, name
        for position in range(self.formula.length(index)):
            name = self.formula.first(index)[position]
            if not self.fixed[abs(name)]:
                self.literals.push_back(self.literal_of(name))
        return 0

    cdef bint add_inequalities(self) except -1:
        cdef Formula formula = self.formula
        cdef size_t index, position
        cdef int name
        cdef int128_t degree, total
        for index in range(formula.degrees.size()):
            degree, total = formula.degrees[index], 0
            for position in range(formula.inequality_starts[index], formula.inequality_starts[index + 1]):
                name = formula.inequality_literals[position]
                if not self.fixed[abs(name)]:
                    self.literals.push_back(self.literal_of(name))
                    self.coefficients.push_back(formula.coefficients[position])
                    total += formula.coefficients[position]
                elif name * self.fixed[abs(name)] > 0:
                    degree -= formula.coefficients[position]
            if total < degree or not self.goes_on(2 + self.literals.size() - self.starts.back()):
                return False
            if degree > 0:
                self.degrees.push_back(degree)
                self.starts.push_back(self.literals.size())
            self.literals.resize(self.starts.back())
            self.coefficients.resize(self.starts.back())
        self.inequality_count = self.degrees.size()
        return True

    cdef bint add_hard(self) except -1:
        cdef size_t index
        cdef int count
        self.literals.reserve(self.literals.size() + self.formula.literals.size())
        for index in range(self.formula.size()):
            if not self.is_binding(index) or self.minsat and not self.formula.is_hard(index):
                continue
            count = self.count_open(index)
            if count == 0 or not self.goes_on(1 + self.formula.length(index) // 2):
                return False
            if count > 0:
                self.append(index)
                self.starts.push_back(self.literals.size())
        self.hard_count = self.starts.size() - 1
        return True

    cdef bint add_soft_units(self) except -1:
        """Also count what is lost whatever the search does."""
        cdef vector[uint64_t] costs_if_false
        cdef size_t index
        cdef int count
        cdef Literal literal
        for index in range(self.formula.size()):
            if self.formula.is_hard(index) or self.formula.weights[index] == 0:
                continue
            count = self.count_open(index)
            if count == (SATISFIED if self.minsat else 0):
                self.fixed_cost += self.formula.weights[index]
            elif count == 1 and not self.is_binding(index):
                self.append(index)
                costs_if_false.resize(2 * self.names.size())
                costs_if_false[self.literals.back() ^ self.minsat] += self.formula.weights[index]
                self.literals.pop_back()
            if not self.goes_on(2):
                return False
        for literal in range(costs_if_false.size()):
            if costs_if_false[literal] > costs_if_false[literal ^ 1]:
                self.literals.push_back(literal)
                self.starts.push_back(self.literals.size())
                self.costs.push_back(costs_if_false[literal] - costs_if_false[literal ^ 1])
            if literal & 1:
                self.fixed_cost += min(costs_if_false[literal], costs_if_false[literal ^ 1])
        self.first_long = self.starts.size() - 1
        return self.fixed_cost < self.ceiling

    cdef bint add_long_soft(self) except -1:
        cdef size_t index
        for index in range(self.formula.size()):
            if not self.is_binding(index) and self.formula.weights[index] and self.count_open(index) > 1:
                self.append(index)
                self.starts.push_back(self.literals.size())
                self.costs.push_back(self.formula.weights[index])
                if not self.goes_on(2 + self.formula.length(index)):
                    return False
        self.size = self.starts.size() - 1
        return True

    cdef bint list_occurrences(self) except -1:
        cdef uint32_t clause, position, place
        cdef Literal literal
        self.occurrence_starts.resize(2 * self.names.size() + 1)
        for literal in self.literals:
            self.occurrence_starts[literal] += 1
        for literal in range(2 * self.names.size()):
            self.occurrence_starts[literal + 1] += self.occurrence_starts[literal]
        self.occurrences.resize(self.literals.size())
        self.occurrence_coefficients.resize(self.literals.size() if self.inequality_count else 0)
        for clause in reversed(range(self.size)):
            for position in range(self.starts[clause], self.starts[clause + 1]):
                literal = self.literals[position]
                self.occurrence_starts[literal] -= 1
                place = self.occurrence_starts[literal]
                self.occurrences[place] = clause
                if clause < self.inequality_count:
                    self.occurrence_coefficients[place] = self.coefficients[position]
            if not self.goes_on(1 + self.length(clause)):
                return False
        return True

    cdef str model_of(self, vector[uint8_t]& signs):
        """The formula's model in which each variable here has the literal of this sign true."""
        cdef bytearray model = bytearray(self.formula.variables)
        cdef char* bits = model
        cdef size_t variable
        for variable in range(<size_t>self.formula.variables):
            bits[variable] = c"0" + (self.fixed[variable + 1] > 0)
        for variable in range(self.names.size()):
            bits[self.names[variable] - 1] = c"1" - signs[variable]
        return model.decode("ascii")

    @property
    def variable_count(self):
        return self.names.size()

    def is_outdated(self, upper):
        """Whether much of the soft weight is in clauses that a model cheaper than `upper` cannot pay for."""
        cdef uint64_t cost, total = 0, binding = 0, ceiling = min(upper, UINT64_MAX)
        # A merged unit may outweigh the ceiling where none of its parts does.
        for cost in self.costs:
            total += cost
            binding += cost if ceiling <= cost < self.ceiling else 0
        return binding > total // 16

    def is_covering(self):
        """Whether each variable has a soft unit, and satisfies hard clauses only at that unit's cost."""
        cdef uint32_t clause
        if self.hard_count == 0 or self.inequality_count:
            return False
        if not self.size == self.first_long == self.hard_count + self.names.size():
            return False
        for clause in range(self.hard_count, self.size):
            if self.frequency(self.first(clause)[0]) > 1:
                return False
        return True
