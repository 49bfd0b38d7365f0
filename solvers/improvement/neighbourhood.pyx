"""Large-neighbourhood search: fix part of the best model, and solve the rest under a bound on the cost."""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t

from solvers.improvement.goals cimport Goals
from solvers.improvement.incumbent cimport Incumbent
from solvers.improvement.method cimport Method
from solvers.local_search.randomness cimport below, chance
from solvers.sat.derivations cimport GIVEN
from solvers.sat.inequalities cimport Inequalities, Inequality, Summand
from solvers.sat.oracle cimport Answer, Effort
from solvers.sat.propagator cimport Literal

cdef double FIRST_SHARE = 0.2
cdef double LEAST_SHARE = 1e-4
cdef double FIRST_ADAPTATION = 1.0, LEAST_ADAPTATION = 0.1
cdef double STRICT_SHARE = 0.5


@cython.final
cdef class CostBound:
    """An inequality that holds only under assumptions, so that the other methods are free of it.

    With `no_worse` a model costs at most as much as the best, and with `better` too it costs less.
    """

    cdef Goals goals
    cdef Inequalities inequalities
    cdef Literal no_worse, better
    cdef uint64_t upper
    cdef readonly bint refuted  # no model is better than the best

    def __init__(self, Goals goals):
        cdef int name = goals.formula.variables + 1 + goals.relaxed.size()
        self.goals = goals
        self.no_worse, self.better = goals.oracle.new_variable(name), goals.oracle.new_variable(name + 1)
        self.inequalities = Inequalities(goals.propagator)
        self.inequalities.paused = True
        self.upper = UINT64_MAX

    cdef int tighten(self, uint64_t upper) except -1:
        cdef Inequality inequality
        cdef uint64_t total = self.goals.fixed_cost
        cdef Literal goal
        if upper == self.upper:
            return 0
        self.upper = upper
        self.goals.oracle.backtrack(0)
        for goal in self.goals.literals:
            inequality.summands.push_back(Summand(goal, self.goals.weights[goal]))
            total += self.goals.weights[goal]
        inequality.degree, inequality.derivation = total - upper + 1, GIVEN
        inequality.summands.push_back(Summand(self.no_worse ^ 1, total - upper + 1))
        inequality.summands.push_back(Summand(self.better ^ 1, 1))
        self.inequalities.clear()
        return self.inequalities.add(inequality)

    cdef void note_core(self) noexcept:
        cdef Literal literal
        for literal in self.goals.oracle.core:
            if literal != self.no_worse and literal != self.better:
                return
        self.refuted = True


cpdef enum Shape:
    SCATTERED_GOALS
    ADJACENT_GOALS
    SCATTERED_VARIABLES


@cython.final
cdef class Neighbourhood(Method):
    """The free share grows when the oracle refutes a neighbourhood, and shrinks when it cannot decide one."""

    cdef CostBound bound
    cdef Shape shape
    cdef uint64_t conflicts
    cdef readonly double free_share
    cdef uint64_t adaptations

    def __init__(self, Incumbent incumbent, CostBound bound, Shape shape, uint64_t conflicts):
        super().__init__(incumbent)
        self.bound, self.shape, self.conflicts = bound, shape, conflicts
        self.free_share = FIRST_SHARE

    cdef int step(self) except -1:
        cdef Answer answer
        self.bound.tighten(self.incumbent.best_cost)
        # Asking for a missed goal lets the search move along a plateau.
        cdef Literal wanted = self.incumbent.any_missed_goal()
        cdef bint strict = chance(&self.incumbent.random_state, STRICT_SHARE)
        self.oracle.backtrack(0)
        self.oracle.assumptions.assign(1, self.bound.no_worse)
        self.oracle.assumptions.push_back(self.bound.better if strict else wanted)
        if self.shape == SCATTERED_VARIABLES:
            self.fix_true_variables()
        else:
            self.fix_goals(wanted)
        self.incumbent.aim()
        self.bound.inequalities.paused = False
        answer = self.oracle.solve(Effort(self.conflicts, UINT64_MAX))
        self.bound.inequalities.paused = True
        if answer == Answer.SATISFIABLE:
            self.incumbent.take_trail()
            self.incumbent.make_true(self.bound.no_worse ^ 1)
            self.incumbent.make_true(self.bound.better ^ 1)
            self.incumbent.keep_if_best()
        elif answer == Answer.UNSATISFIABLE:
            self.bound.note_core()
            self.free_share = min(1.0, self.free_share * self.adaptation())
        else:
            self.free_share = max(LEAST_SHARE, self.free_share / self.adaptation())
        return self.oracle.backtrack(0)

    cdef double adaptation(self) noexcept:
        """Large at first: on a large formula there is time for a few steps only."""
        self.adaptations += 1
        return 1 + max(FIRST_ADAPTATION / sqrt(self.adaptations), LEAST_ADAPTATION)

    cdef int fix_goals(self, Literal wanted) except -1:
        """Encoders number related things alike, so the goals next to the wanted one make a neighbourhood."""
        cdef size_t count = self.goals.literals.size(), position, variable, centre = 0
        cdef size_t width = <size_t>(self.free_share * count) + 1
        cdef bint is_free
        while self.goals.literals[centre] != wanted:
            centre += 1
        cdef size_t start = centre - below(&self.incumbent.random_state, min(width, centre + 1))
        start = min(start, count - min(width, count))
        for position in range(count):
            if self.shape == ADJACENT_GOALS:
                is_free = start <= position < start + width
            else:
                is_free = position == centre or chance(&self.incumbent.random_state, self.free_share)
            if not is_free:
                variable = self.goals.literals[position] >> 1
                self.oracle.assumptions.push_back(self.incumbent.true_literal(variable))
        self.oracle.propagator.ticks += count
        return 0

    cdef int fix_true_variables(self) except -1:
        """A true variable is mostly a choice made, and a false one a choice passed over."""
        cdef uint32_t variable
        cdef double kept = (1 - self.free_share) ** 3
        for variable in range(self.goals.loader.variable_count):
            if self.incumbent.signs[variable] == 0 and not self.goals.weight_at(variable):
                if chance(&self.incumbent.random_state, kept):
                    self.oracle.assumptions.push_back(2 * variable)
        self.oracle.propagator.ticks += self.goals.loader.variable_count // 2
        return 0
