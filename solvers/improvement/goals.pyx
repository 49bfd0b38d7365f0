"""A formula in an oracle that logs nothing, with its soft clauses as goals: literals that should be true."""

cimport cython
from libc.stdint cimport int8_t, uint8_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from solvers.sat.derivations cimport GIVEN, Derivations
from solvers.sat.loading cimport Loader
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Literal

cdef uint64_t LEAST_ELIMINATION_TICKS = 5_000_000
cdef uint64_t ELIMINATION_TICKS_A_LITERAL = 40


@cython.final
cdef class Goals:
    def __init__(self, task):
        self.formula, self.minsat = task.formula, task.minsat
        self.oracle = Oracle(Derivations(None), task.budget)
        self.propagator = self.oracle.propagator
        self.loader = Loader(self.formula, self.oracle)

    def load(self, uint64_t ceiling):
        """Tell whether all was loaded: a stop cuts it short. Clauses heavier than `ceiling` become hard."""
        cdef size_t index
        cdef Literal goal
        if not self.loader.load(self.minsat):
            return False
        self.weights.resize(self.propagator.values.size())
        for index in range(self.formula.size()):
            if not self.formula.is_hard(index) and self.formula.weights[index]:
                if not self.loader.translate(index):
                    return False
                self.add_soft_clause(index, self.formula.weights[index] > ceiling)
        self.cancel_opposites()
        self.propagator.settle()
        for goal in self.literals:
            self.oracle.phases[goal >> 1] = goal & 1
        return True

    cdef int add_soft_clause(self, size_t index, bint binding) except -1:
        """The loader has its literals. A longer clause gets a goal that implies that it costs nothing."""
        cdef vector[Literal]* literals = &self.loader.literals
        cdef vector[Literal] clause
        cdef uint64_t weight = self.formula.weights[index]
        cdef Literal literal
        if literals.empty() or self.formula.is_tautology(index):
            self.fixed_cost += weight if literals.empty() != self.minsat else 0
            return 0
        if literals.size() == 1 and not binding:
            self.weights[literals.front() ^ self.minsat] += weight
            return 0
        if not binding:
            literal = self.oracle.new_variable(self.formula.variables + 1 + self.relaxed.size())
            self.relaxed.push_back(index)
            self.weights.resize(literal + 2)
            self.weights[literal] = weight
            clause.push_back(literal ^ 1)
            self.propagator.ticks += 20
        if not self.minsat:
            clause.insert(clause.end(), literals.begin(), literals.end())
            return self.propagator.add_clause(clause, GIVEN)
        for literal in literals[0]:
            clause.push_back(literal ^ 1)
            self.propagator.add_clause(clause, GIVEN)
            clause.pop_back()
        return 0

    cdef int cancel_opposites(self) except -1:
        cdef Literal literal
        cdef uint64_t common
        for literal in range(self.weights.size()):
            common = min(self.weights[literal], self.weights[literal ^ 1])
            self.fixed_cost += common
            self.weights[literal] -= common
            self.weights[literal ^ 1] -= common
            if self.weights[literal]:
                self.literals.push_back(literal)
        return 0

    def harden(self, uint64_t upper):
        """Go to the root, and make true the goals that every model costing at most `upper` has."""
        cdef vector[Literal] unit = vector[Literal](1)
        cdef Literal goal
        self.oracle.backtrack(0)
        for goal in self.literals:
            if self.weights[goal] > upper - self.fixed_cost:
                unit[0] = goal
                self.propagator.add_clause(unit, GIVEN)
        self.propagator.settle()
        self.drop_decided()

    cdef int drop_decided(self) except -1:
        cdef size_t kept = 0
        cdef Literal goal
        for goal in self.literals:
            if self.propagator.values[goal] == 0:
                self.literals[kept] = goal
                kept += 1
            else:
                self.fixed_cost += self.weights[goal] if self.propagator.values[goal] < 0 else 0
                self.weights[goal] = 0
        self.propagator.ticks += self.literals.size()
        self.literals.resize(kept)
        return 0

    def eliminate_variables(self):
        """Let the oracle eliminate variables of the formula that are neither goals nor in an inequality."""
        cdef vector[uint8_t] removable = vector[uint8_t](self.loader.variable_count)
        cdef size_t variable
        cdef int name
        for variable in range(removable.size()):
            removable[variable] = self.weight_at(variable) == 0
        for name in self.formula.inequality_literals:
            removable[self.loader.literal_of(name) >> 1] = False
        self.loader.eliminator.simplify(
            removable, LEAST_ELIMINATION_TICKS + ELIMINATION_TICKS_A_LITERAL * self.formula.literals.size()
        )

    def signs_of(self, str model):
        """The sign of the true literal of each of the oracle's variables, in a model of the formula."""
        cdef bytes encoded = model.encode("ascii")
        cdef const char* bits = encoded
        cdef bytearray signs = bytearray(b"\1") * self.propagator.variable_count()
        cdef size_t variable, index, count = self.loader.variable_count
        cdef int position, name
        cdef bint satisfied
        for variable in range(count):
            signs[variable] = bits[self.propagator.names[variable] - 1] == c"0"
        for variable in range(self.relaxed.size()):
            index, satisfied = self.relaxed[variable], False
            for position in range(self.formula.length(index)):
                name = self.formula.first(index)[position]
                satisfied |= (bits[abs(name) - 1] == c"1") == (name > 0)
            signs[count + variable] = satisfied == self.minsat
        self.propagator.ticks += count // 2 + 4 * self.relaxed.size()
        return bytes(signs)

    def model_of(self, bytes signs):
        """The inverse of `signs_of`, which also gives the eliminated variables their values."""
        cdef bytearray bits = bytearray(b"0") * self.formula.variables
        cdef vector[int8_t] values = vector[int8_t](2 * len(signs), -1)
        cdef const char* sign = signs
        cdef size_t variable
        for variable in range(values.size() // 2):
            values[2 * variable + sign[variable]] = 1
        self.loader.eliminator.complete(values)
        for variable in range(self.loader.variable_count):
            bits[self.propagator.names[variable] - 1] = c"0" + (values[2 * variable] > 0)
        self.propagator.ticks += values.size() + self.loader.eliminator.dropped.size() // 2
        return bits.decode("ascii")
