"""The way into an oracle whose formula keeps growing, and the way back for its models."""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.objective.terms cimport Objective
from solvers.sat.derivations cimport GIVEN
from solvers.sat.inequalities cimport Inequalities, Inequality, Summand
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport NO_LITERAL, Literal, Propagator


@cython.final
cdef class Feed:
    """A name is a literal of the caller's. The oracle's own literals are what the methods return."""

    cdef Formula hard
    cdef Oracle oracle
    cdef Propagator propagator
    cdef Inequalities inequalities
    cdef size_t clauses_fed
    cdef size_t inequalities_fed
    cdef vector[Literal] positive_literals  # by the caller's variable
    cdef vector[Literal] clause

    def __init__(self, Formula hard, Oracle oracle):
        self.hard = hard
        self.oracle = oracle
        self.propagator = oracle.propagator

    @property
    def variable_count(self):
        return self.propagator.variable_count()

    cpdef Literal literal_of(self, int name) except? 0:
        cdef size_t variable = abs(name)
        if variable >= self.positive_literals.size():
            self.positive_literals.resize(variable + 1, <Literal>NO_LITERAL)
        if self.positive_literals[variable] == <Literal>NO_LITERAL:
            self.positive_literals[variable] = self.oracle.new_variable(variable)
        return self.positive_literals[variable] + (name < 0)

    def catch_up(self):
        """Go back to the root, and pass on the hard constraints that are new."""
        cdef size_t index
        cdef int position
        self.oracle.backtrack(0)
        for index in range(self.clauses_fed, self.hard.size()):
            if not self.hard.is_tautology(index):
                self.clause.clear()
                for position in range(self.hard.length(index)):
                    self.clause.push_back(self.literal_of(self.hard.first(index)[position]))
                self.propagator.add_clause(self.clause, GIVEN)
        for index in range(self.inequalities_fed, self.hard.degrees.size()):
            self.add_inequality(index)
        self.clauses_fed, self.inequalities_fed = self.hard.size(), self.hard.degrees.size()
        self.propagator.settle()

    cdef int add_inequality(self, size_t index) except -1:
        cdef Inequality inequality
        terms, inequality.degree = self.hard.inequality(index)
        inequality.derivation = GIVEN
        for coefficient, name in terms:
            inequality.summands.push_back(Summand(self.literal_of(name), coefficient))
        if self.inequalities is None:
            self.inequalities = Inequalities(self.propagator)
        return self.inequalities.add(inequality)

    def selector(self, names, bint satisfied):
        """At the root: a literal that can be true just where the clause is satisfied, or else falsified."""
        cdef Literal selector
        cdef set distinct = set(names)
        if len(distinct) == 1:
            return self.literal_of(names[0]) ^ (not satisfied)
        selector = self.oracle.new_variable(0)
        if not satisfied:
            for name in distinct:
                self.clause.assign(1, selector ^ 1)
                self.clause.push_back(self.literal_of(-name))
                self.propagator.add_clause(self.clause, GIVEN)
        elif not any([-name in distinct for name in distinct]):
            self.clause.clear()
            for name in distinct:
                self.clause.push_back(self.literal_of(name))
            self.clause.push_back(selector ^ 1)
            self.propagator.add_clause(self.clause, GIVEN)
        return selector

    def add_term(self, Objective objective, Literal literal, uint64_t weight):
        objective.add_term(literal, weight, 0)

    def prefer(self, int name):
        """Let the next decision on this variable make the literal true."""
        cdef Literal literal = self.literal_of(name)
        self.oracle.phases[literal >> 1] = literal & 1

    def model(self, int variables):
        """The model on the oracle's trail, as signed literals. A variable that it lacks is false."""
        cdef list model = []
        cdef Literal literal
        cdef int name
        cdef bint holds
        self.positive_literals.resize(variables + 1, <Literal>NO_LITERAL)
        for name in range(1, variables + 1):
            literal = self.positive_literals[name]
            holds = literal != <Literal>NO_LITERAL and self.propagator.values[literal] > 0
            model.append(name if holds else -name)
        return model
