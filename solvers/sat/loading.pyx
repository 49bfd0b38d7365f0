"""The way from a formula's hard constraints into the oracle, and the way back for models."""

cimport cython
from libc.stdint cimport int8_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.sat.elimination cimport Eliminator
from solvers.sat.inequalities cimport Inequalities, Inequality, Summand
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport (
    HEADER_WORDS,
    LEARNT,
    NO_LITERAL,
    Clause,
    Literal,
    Propagator,
    Reference,
    literals_of,
)

cdef uint64_t LEAST_ELIMINATION_TICKS = 10_000_000
cdef size_t FEW_PAIRS = 2, MANY_PAIRS = 5
cdef size_t WIDE_CHOICE = 4


cdef int keep_clique_members(Propagator propagator, vector[uint8_t]& removable) except -1:
    """Resolution would lose the cliques of a literal that excludes many, or a few as one of a wide choice."""
    cdef Reference reference = HEADER_WORDS
    cdef Clause* clause
    cdef size_t position
    cdef Literal literal
    cdef vector[uint8_t] pairs
    for literal in range(propagator.values.size()):
        pairs.push_back(min(propagator.watches.binary_count(literal ^ 1), MANY_PAIRS))
        if pairs[literal] == MANY_PAIRS and literal >> 1 < removable.size():
            removable[literal >> 1] = False
    while reference < propagator.arena.size():
        clause = propagator.clause(reference)
        if clause.size >= WIDE_CHOICE and not clause.flags & LEARNT:
            for position in range(clause.size):
                literal = literals_of(clause)[position]
                if pairs[literal] >= FEW_PAIRS and literal >> 1 < removable.size():
                    removable[literal >> 1] = False
        reference = propagator.after(reference)
    return 0


@cython.final
cdef class Loader:
    def __init__(self, Formula formula, Oracle oracle):
        self.formula = formula
        self.oracle = oracle
        self.propagator = oracle.propagator
        self.eliminator = Eliminator(oracle)

    def load(self, bint minsat=False):
        """Tell whether all was loaded: a stop cuts it short. The inequalities' ids depend on `minsat`."""
        self.number_variables()
        if not (self.goes_on(0) and self.load_clauses() and self.load_inequalities(minsat)):
            return False
        self.propagator.settle()
        return True

    cdef int number_variables(self) except -1:
        """Only the variables that occur reach the oracle, in their own order."""
        cdef int name
        cdef size_t count = 0
        self.positive_literals.assign(self.formula.variables + 1, <Literal>NO_LITERAL)
        for name in self.formula.literals:
            count += self.positive_literals[abs(name)] != 0
            self.positive_literals[abs(name)] = 0
        for name in self.formula.inequality_literals:
            count += self.positive_literals[abs(name)] != 0
            self.positive_literals[abs(name)] = 0
        self.propagator.reserve(count, self.formula.size(), self.formula.literals.size())
        for name in range(1, self.formula.variables + 1):
            if self.positive_literals[name] == 0:
                self.positive_literals[name] = self.oracle.new_variable(name)
                if not self.goes_on(20):
                    break
        self.variable_count = self.propagator.variable_count()
        return 0

    cdef bint load_clauses(self) except -1:
        cdef size_t index
        for index in range(self.formula.size()):
            if self.formula.is_hard(index) and not self.formula.is_tautology(index):
                if not self.translate(index):
                    return False
                self.propagator.add_clause(self.literals, self.propagator.derivations.given(index + 1))
        return True

    cdef bint load_inequalities(self, bint minsat) except -1:
        cdef Formula formula = self.formula
        cdef Inequality inequality
        cdef Literal literal
        cdef size_t index, position
        if formula.degrees.empty():
            return True
        cdef int64_t first_id = formula.first_inequality_id(minsat)
        self.inequalities = Inequalities(self.propagator)
        for index in range(formula.degrees.size()):
            inequality.summands.clear()
            for position in range(formula.inequality_starts[index], formula.inequality_starts[index + 1]):
                literal = self.literal_of(formula.inequality_literals[position])
                inequality.summands.push_back(Summand(literal, formula.coefficients[position]))
            inequality.degree = formula.degrees[index]
            inequality.derivation = self.propagator.derivations.given(first_id + index)
            self.inequalities.add(inequality)
            if not self.goes_on(8 * inequality.summands.size()):
                return False
        return True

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

    def eliminate_variables(self, bint keep_cliques=False):
        """Let the oracle eliminate variables of the formula that are in hard clauses alone."""
        cdef vector[uint8_t] removable = vector[uint8_t](self.variable_count, True)
        cdef size_t index
        cdef int position, name
        for index in range(self.formula.size()):
            if not self.formula.is_hard(index):
                for position in range(self.formula.length(index)):
                    removable[self.literal_of(self.formula.first(index)[position]) >> 1] = False
        for name in self.formula.inequality_literals:
            removable[self.literal_of(name) >> 1] = False
        if keep_cliques:
            keep_clique_members(self.propagator, removable)
        with self.oracle.budget.unlimited():
            self.eliminator.simplify(removable, LEAST_ELIMINATION_TICKS + self.propagator.ticks // 4)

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
        cdef bytes encoded = model.encode("ascii")
        cdef const char* bits = encoded
        cdef size_t variable
        self.oracle.backtrack(0)
        for variable in range(self.variable_count):
            self.oracle.phases[variable] = bits[self.propagator.names[variable] - 1] == c"0"
