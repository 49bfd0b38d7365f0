"""The search for one priority's optimum, among the models that satisfy some conditions.

A condition is an assumption, or a term that keeps a higher priority at its optimum. It joins the objective
with a weight that no optimum pays, so a core that rests on it says so, and stays true when it is dropped.
"""

from collections.abc import Sequence

from solvers.incremental.feed import Feed
from solvers.incremental.goal import Goal
from solvers.incremental.reformulation import Reformulation
from solvers.objective.terms import Objective

CONDITION_WEIGHT = 2**63


class Stage:
    """`plain` has no conditions. `conditional` began as a copy of it, and lasts while they only grow."""

    def __init__(self, goal: Goal, feed: Feed, objective: Objective) -> None:
        self.goal, self.feed = goal, feed
        self.selectors: list[int] = []
        self.scale = goal.scale
        self.plain = Reformulation(objective)
        self.conditional: Reformulation | None = None
        self.conditions: set[int] = set()
        self.conditional_variables = 0
        self.abandoned_variables = 0
        """The oracle's variables that only a dropped reformulation had a use for."""

    def catch_up(self) -> None:
        """At the root, take in the goal's new clauses."""
        goal, known = self.goal, len(self.selectors)
        for position in range(known, len(goal.clauses)):
            self.selectors.append(self.feed.selector(goal.clauses[position], goal.weights[position] >= 0))
        if self.scale != goal.scale:
            self.drop_conditions()
            # With no weight yet, the scale may grow by more than a weight can hold.
            factor = goal.scale // self.scale if any(goal.weights[:known]) else 1
            self.plain, self.scale = self.plain.copy(factor), goal.scale
        for reformulation in filter(None, (self.plain, self.conditional)):
            for selector, weight in zip(self.selectors[known:], goal.weights[known:], strict=True):
                if weight:
                    self.feed.add_term(reformulation.objective, selector, abs(weight))

    def minimise(self, conditions: Sequence[int]) -> Objective | None:
        """The objective at its optimum, or None with no model. If there is one, some meets the conditions."""
        if not conditions:
            return self.plain.objective if self.plain.minimise() else None
        if self.conditional is None or not self.conditions.issubset(conditions):
            self.drop_conditions()
            self.conditional = self.plain.copy()
        for condition in conditions:
            if condition not in self.conditions:
                self.conditions.add(condition)
                self.feed.add_term(self.conditional.objective, condition, CONDITION_WEIGHT)
        before = self.feed.variable_count
        has_model = self.conditional.minimise()
        self.conditional_variables += self.feed.variable_count - before
        return self.conditional.objective if has_model else None

    def drop_conditions(self) -> None:
        self.abandoned_variables += self.conditional_variables
        self.conditional, self.conditions, self.conditional_variables = None, set(), 0
