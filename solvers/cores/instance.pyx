"""The way from a formula into the oracle and the objective, and the way back for models."""

cimport cython
from libc.stdint cimport UINT32_MAX, int8_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.cores.elimination cimport Eliminator
from solvers.cores.objective cimport Objective
from solvers.cores.oracle cimport Oracle
from solvers.cores.propagator cimport Literal, Propagator

cdef Literal ABSENT = UINT32_MAX
cdef uint64_t LEAST_ELIMINATION_TICKS = 10_000_000


@cython.final
cdef class Instance:
    cdef Formula formula
    cdef bint minsat
    cdef Objective objective
    cdef Oracle oracle
    cdef Propagator propagator
    cdef Eliminator eliminator
    cdef vector[Literal] positive_literals  # by the formula's variable
    cdef size_t variable_count
    cdef vector[size_t] soft_clauses
    cdef vector[Literal] literals

    def __init__(self, Formula formula, bint minsat, Objective objective):
        self.formula = formula
        self.minsat = minsat
        self.objective = objective
        self.oracle = objective.oracle
        self.propagator = objective.propagator
        self.eliminator = Eliminator(self.oracle)

    def load(self):
        """Give the oracle the hard clauses and the objective the soft ones. A stop cuts this short."""
        self.number_variables()
        if not self.goes_on(0) or not self.load_hard():
            return
        if self.minsat:
            self.load_minsat()
        else:
            self.load_maxsat()

    cdef int number_variables(self) except -1:
        """Only the variables that occur reach the oracle, in their own order."""
        cdef int name
        self.positive_literals.assign(self.formula.variables + 1, ABSENT)
        for name in self.formula.literals:
            self.positive_literals[abs(name)] = 0
        for name in range(1, self.formula.variables + 1):
            if self.positive_literals[name] != ABSENT:
                self.positive_literals[name] = self.oracle.new_variable(name)
                if not self.goes_on(40):
                    break
        self.variable_count = self.propagator.variable_count()
        return 0

    cdef inline Literal literal_of(self, int name) noexcept:
        return self.positive_literals[abs(name)] + (name < 0)

    cdef bint translate(self, size_t index) except -1:
        """Put a clause in `literals`, and tell whether the run goes on."""
        cdef int position
        self.literals.clear()
        for position in range(self.formula.length(index)):
            self.literals.push_back(self.literal_of(self.formula.first(index)[position]))
        return self.goes_on(4 + self.literals.size())

    cdef bint goes_on(self, uint64_t work) except -1:
        """A limit on work does not count here: it only pauses a search, which then needs all its clauses."""
        self.oracle.budget.charge(work)
        return not self.oracle.budget.stopped

    cdef bint load_hard(self) except -1:
        cdef size_t index
        for index in range(self.formula.size()):
            if not self.formula.is_hard(index):
                self.soft_clauses.push_back(index)
            elif not self.formula.is_tautology(index):
                if not self.translate(index):
                    return False
                self.propagator.add_clause(self.literals, self.propagator.derivations.given(index + 1))
        self.propagator.settle()
        return True

    cdef int load_maxsat(self) except -1:
        cdef size_t index
        for index in self.soft_clauses:
            if self.formula.weights[index] and self.formula.length(index):
                if not self.translate(index):
                    break
                if not self.formula.is_tautology(index):
                    self.objective.add_clause(self.literals, self.formula.weights[index], index + 1)
        return 0

    cdef int load_minsat(self) except -1:
        """The checker has defined a variable for each longer clause: any of its literals makes that true."""
        cdef size_t index, position
        cdef int name = self.formula.variables + 1
        cdef int64_t definition = self.formula.size() + 1
        cdef Literal satisfied
        cdef vector[Literal] implication = [0, 0]
        for index in self.soft_clauses:
            if not self.translate(index):
                break
            if self.literals.empty():
                continue
            satisfied = self.literals[0]
            if self.literals.size() > 1:
                satisfied = self.oracle.new_variable(name)
                for position in range(self.literals.size()):
                    implication[0], implication[1] = satisfied, self.literals[position] ^ 1
                    self.propagator.add_clause(
                        implication, self.propagator.derivations.given(definition + 1 + position)
                    )
                name += 1
                definition += 1 + self.literals.size()
            if self.formula.weights[index]:
                self.objective.add_term(satisfied ^ 1, self.formula.weights[index], index + 1)
        return self.propagator.settle()

    def eliminate_variables(self):
        """Let the oracle eliminate variables of the formula that are in no soft clause."""
        cdef vector[uint8_t] removable = vector[uint8_t](self.variable_count, True)
        cdef size_t index
        cdef int position
        for index in self.soft_clauses:
            for position in range(self.formula.length(index)):
                removable[self.literal_of(self.formula.first(index)[position]) >> 1] = False
        self.eliminator.simplify(removable, LEAST_ELIMINATION_TICKS + self.propagator.ticks // 4)

    def cost(self):
        """The cost of the model on the oracle's trail."""
        cdef uint64_t cost = 0
        cdef size_t index
        cdef int position
        cdef bint satisfied
        for index in self.soft_clauses:
            satisfied = False
            for position in range(self.formula.length(index)):
                satisfied |= self.propagator.values[self.literal_of(self.formula.first(index)[position])] > 0
            if satisfied == self.minsat:
                cost += self.formula.weights[index]
        self.propagator.ticks += self.soft_clauses.size()
        return cost

    def model(self):
        """The model on the oracle's trail, for the formula's variables."""
        cdef bytearray bits = bytearray(b"0") * self.formula.variables
        cdef vector[int8_t] values = self.propagator.values
        cdef size_t variable
        self.eliminator.complete(values)
        for variable in range(self.variable_count):
            if values[2 * variable] > 0:
                bits[self.propagator.names[variable] - 1] = c"1"
        return bits.decode("ascii")

    def prefer(self, str model):
        """Let the oracle's next decisions follow this model."""
        cdef size_t variable
        self.oracle.backtrack(0)
        for variable in range(self.variable_count):
            self.oracle.phases[variable] = model[self.propagator.names[variable] - 1] == "0"
