"""SAT-based improvement in turns: first any model, and then methods that share the work by their success."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from msformats.formula import HARD
from solvers.improvement.descent import Descent
from solvers.improvement.drift import Drift
from solvers.improvement.goals import Goals
from solvers.improvement.incumbent import Incumbent
from solvers.improvement.method import Method
from solvers.improvement.mutation import Mutation
from solvers.improvement.neighbourhood import CostBound, Neighbourhood, Shape
from solvers.improvement.repair import Repair
from solvers.local_search.rota import Rota, Turn
from solvers.local_search.starts import dominant_weight
from solvers.sat.oracle import Answer
from solvers.task import Task

FIRST_TURN_WORK = 1_000_000
FIRST_TURN_WORK_A_LITERAL = 5
TURN_GROWTH = 1.05
CONFLICTS_A_CALL = 2000
MOST_GUESSING_CONFLICTS = 50_000
WORK_A_LITERAL_BEFORE_ELIMINATION = 40


class Parts(NamedTuple):
    incumbent: Incumbent
    repair: Repair
    bound: CostBound

    def neighbourhood(self, shape: Shape, conflicts: int) -> Method:
        return Neighbourhood(self.incumbent, self.bound, shape, conflicts)


METHODS: dict[str, Callable[[Parts], Method]] = {
    "drift": lambda parts: Drift(parts.repair, surcharge=0.1, tries=2),
    "mutation": lambda parts: Mutation(parts.incumbent, goals_first=False),
    "goals": lambda parts: parts.neighbourhood(Shape.SCATTERED_GOALS, conflicts=100),
    "near descent": lambda parts: Descent(parts.repair, stays_near=True),
    "variables": lambda parts: parts.neighbourhood(Shape.SCATTERED_VARIABLES, conflicts=100),
    "adjacent goals": lambda parts: parts.neighbourhood(Shape.ADJACENT_GOALS, conflicts=100),
    "descent": lambda parts: Descent(parts.repair, stays_near=False),
    "many goals": lambda parts: parts.neighbourhood(Shape.SCATTERED_GOALS, conflicts=1000),
    "eager mutation": lambda parts: Mutation(parts.incumbent, goals_first=True),
    "slow drift": lambda parts: Drift(parts.repair, surcharge=0.02, tries=10),
}
SHARES = dict.fromkeys(METHODS, 1.0) | {"descent": 0.5, "eager mutation": 0.5, "slow drift": 0.5}


class Improvement:
    """A member of the portfolio that only finds models."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.exhausted = False
        """No further work can find a better model."""
        self.search: Search | None = None
        self.trusts_dominant = True
        """Whether soft clauses that outweigh all the others are taken as hard."""

    def advance(self) -> None:
        """Search until the budget ends, the task is solved or the search is `exhausted`."""
        task = self.task
        while not (self.exhausted or task.solved or task.budget.spend(0)):
            if self.search is None:
                self.load()
            elif self.search.proceed():
                self.exhausted = not self.search.is_guessing
                self.search, self.trusts_dominant = None, False

    def load(self) -> None:
        ceiling = dominant_weight(self.task.formula) - 1 if self.trusts_dominant else HARD
        goals, ceiling = Goals(self.task), int(min(ceiling, self.task.upper))
        with self.task.budget.unlimited():
            if goals.load(ceiling):
                self.search = Search(self.task, goals, ceiling)


class Search:
    """A search among the models that pay for no clause heavier than `ceiling`."""

    def __init__(self, task: Task, goals: Goals, ceiling: int) -> None:
        self.task, self.goals, self.oracle, self.ceiling = task, goals, goals.oracle, ceiling
        self.bound = CostBound(goals)
        self.incumbent = Incumbent(task, goals)
        self.rota = Rota(SHARES)
        self.methods: dict[str, Method] = {}
        self.turn: Turn | None = None
        self.turn_work = FIRST_TURN_WORK + FIRST_TURN_WORK_A_LITERAL * float(task.formula.literal_count)
        self.work_before_elimination: float = WORK_A_LITERAL_BEFORE_ELIMINATION * task.formula.literal_count

    @property
    def has_model(self) -> bool:
        return self.incumbent.best_cost < HARD or self.task.upper <= self.ceiling

    @property
    def is_guessing(self) -> bool:
        """Whether the ceiling may have cost it every model."""
        return self.ceiling < HARD - 1 and not self.has_model

    def proceed(self) -> bool:
        """Do a piece of the search, and tell whether it is at its end."""
        if self.turn is None and self.work_before_elimination <= 0:
            with self.task.budget.unlimited():
                self.goals.eliminate_variables()
            self.methods.clear()
            self.work_before_elimination = inf
            return False
        start = self.task.budget.work
        ended = self.take_turn() if self.has_model else self.seek_first_model()
        self.work_before_elimination -= self.task.budget.work - start
        return ended

    def seek_first_model(self) -> bool:
        answer = self.oracle.decide(CONFLICTS_A_CALL, [])
        if answer == Answer.SATISFIABLE:
            self.incumbent.take_trail()
            self.incumbent.report()
        return answer == Answer.UNSATISFIABLE or (
            self.is_guessing and self.oracle.conflicts > MOST_GUESSING_CONFLICTS
        )

    def take_turn(self) -> bool:
        if self.turn is None or self.task.upper < self.incumbent.best_cost:
            self.incumbent.synchronise()
            if not self.methods:
                with self.task.budget.unlimited():
                    parts = Parts(self.incumbent, Repair(self.incumbent), self.bound)
                self.methods = {name: METHODS[name](parts) for name in SHARES}
            self.turn = self.turn or Turn(self.rota.next(), self.turn_work)
            self.methods[self.turn.name].begin()
        with self.turn.running(self.task):
            exhausted = self.methods[self.turn.name].run()
            self.incumbent.report()
        if self.turn.is_over:
            self.rota.record(self.turn)
            self.turn = None
            self.turn_work *= TURN_GROWTH
        return exhausted or self.bound.refuted
