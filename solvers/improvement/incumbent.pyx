"""The model that the methods work around, and the best one. Both satisfy the oracle's clauses."""

cimport cython
from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t

from solvers.improvement.goals cimport Goals
from solvers.local_search.index_set cimport IndexSet
from solvers.sat.propagator cimport Literal


@cython.final
cdef class Incumbent:
    """Make it once the oracle has all its variables. It has no model before `take_trail` or `synchronise`."""

    def __init__(self, task, Goals goals):
        cdef size_t count = goals.propagator.variable_count()
        self.task, self.goals, self.oracle, self.propagator = task, goals, goals.oracle, goals.propagator
        self.random_state = task.seed % 2**64
        self.best_cost = UINT64_MAX
        goals.weights.resize(2 * count)
        self.signs.resize(count)
        self.best_signs.resize(count)
        self.missed = IndexSet(count)
        self.changed_since_best = IndexSet(count)
        self.recount()

    cdef void make_true(self, Literal literal) noexcept:
        cdef uint32_t variable = literal >> 1
        if self.is_true(literal):
            return
        self.signs[variable] ^= 1
        if self.signs[variable] == self.best_signs[variable]:
            self.changed_since_best.discard(variable)
        else:
            self.changed_since_best.add(variable)
        self.cost += self.goals.weights[literal ^ 1] - self.goals.weights[literal]
        if self.goals.weights[literal ^ 1]:
            self.missed.add(variable)
        else:
            self.missed.discard(variable)
        self.propagator.ticks += 2

    cdef void keep_if_best(self) noexcept:
        """A tie replaces the best, so that the methods wander over plateaus."""
        cdef uint32_t position, variable
        if self.cost <= self.best_cost:
            self.best_cost = self.cost
            for position in range(self.changed_since_best.size):
                variable = self.changed_since_best.items[position]
                self.best_signs[variable] = self.signs[variable]
            self.changed_since_best.clear()

    cdef void return_to_best(self) noexcept:
        while self.changed_since_best.size:
            self.make_true(self.true_literal(self.changed_since_best.items[0]) ^ 1)

    cdef void aim(self) noexcept:
        """Let the oracle decide goals true, and all else as in the model (Nadel's TORC, FMCAD 2019)."""
        cdef uint32_t position
        self.oracle.saves_phases = False
        self.oracle.phases = self.signs
        for position in range(self.missed.size):
            self.oracle.phases[self.missed.items[position]] ^= 1
        self.propagator.ticks += self.signs.size() // 64 + self.missed.size // 4

    cdef uint64_t cost_of_trail(self) noexcept:
        cdef uint64_t cost = self.goals.fixed_cost
        cdef Literal goal
        for goal in self.goals.literals:
            cost += self.goals.weights[goal] if self.propagator.values[goal] < 0 else 0
        self.propagator.ticks += self.goals.literals.size() // 4
        return cost

    cpdef void take_trail(self) noexcept:
        """Move to the model that the oracle has just found."""
        cdef size_t position
        for position in range(self.propagator.assigned):
            self.make_true(self.propagator.trail[position])
        self.propagator.ticks += self.propagator.assigned // 4
        self.keep_if_best()

    def recount(self):
        cdef Literal goal
        self.cost = self.goals.fixed_cost
        self.missed.clear()
        for goal in self.goals.literals:
            if not self.is_true(goal):
                self.cost += self.goals.weights[goal]
                self.missed.add(goal >> 1)

    def report(self):
        """Offer the task the best model, if it is better."""
        if self.best_cost < min(self.task.upper, UINT64_MAX):
            self.task.offer(self.goals.model_of((<char*>self.best_signs.data())[: self.best_signs.size()]))
            self.task.budget.spend(self.goals.formula.size())

    def synchronise(self):
        """Move to the best model, the task's if that is better, and harden goals by its cost."""
        cdef size_t position
        self.report()
        self.return_to_best()
        if self.task.upper < self.best_cost:
            self.signs = self.goals.signs_of(self.task.model)
            self.best_cost = self.task.upper
        self.goals.harden(self.best_cost)
        # Only eliminated variables and switches can differ from their values at the root.
        for position in range(self.propagator.assigned):
            self.signs[self.propagator.trail[position] >> 1] = self.propagator.trail[position] & 1
        self.best_signs = self.signs
        self.recount()
        self.propagator.ticks += self.propagator.assigned // 4 + self.goals.literals.size()
