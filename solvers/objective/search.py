"""Clause learning under a ceiling: ask for a model cheaper than the best, until there is none."""

import io
from math import inf
from random import Random

from solvers.objective.bound import Bound
from solvers.objective.ceiling import Ceiling
from solvers.objective.instance import Instance
from solvers.objective.terms import Objective
from solvers.sat.derivations import Derivations
from solvers.sat.oracle import Answer, Oracle
from solvers.task import Task

CONFLICTS_A_CALL = 2000
CONFLICTS_BEFORE_ELIMINATION = 2000
ELIMINATION_BACKOFF = 10


class _Nowhere(io.RawIOBase):
    def write(self, data: object) -> int:
        return 0


class CeilingSearch:
    """A search that can pause. The engines built on it differ in their `bound` and in what they `prepare`."""

    def __init__(self, task: Task, exact_selectors: bool = True) -> None:
        self.task = task
        self.derivations = Derivations(task.proof)
        self.oracle = Oracle(self.derivations, task.budget)
        proof = task.proof or task.part(_Nowhere())
        self.objective = Objective(self.oracle, proof, int(task.formula.cost_of_empty_clauses(task.minsat)))
        self.objective.exact_selectors = exact_selectors
        self.instance = Instance(task.formula, task.minsat, self.objective)
        self.loader = self.instance.loader
        self.instance.load()
        self.ceiling = Ceiling(self.objective)
        self.bound: Bound | None = None
        self.prepared = False
        self.followed: int | float = inf
        self.next_elimination: int | float = CONFLICTS_BEFORE_ELIMINATION
        if task.seed:
            self.loader.prefer("".join(Random(task.seed).choices("01", k=task.formula.variables)))

    @property
    def lower(self) -> int | float:
        """What `conclude` would prove now."""
        if self.oracle.refuted:
            return inf
        return max(self.objective.lower, 0 if self.bound is None else self.bound.lower)

    @property
    def coverage(self) -> float:
        return self.oracle.coverage

    @property
    def stride(self) -> float:
        """It works on the whole gap, and not towards a next bound."""
        return 0

    @property
    def has_bound(self) -> bool:
        """Whether `lower` says anything about its prospects."""
        return self.bound is not None

    @property
    def efficacy(self) -> float:
        """The share of the conflicts that the bound had a part in. Without it, this is plain descent."""
        return 1 if self.bound is None else (self.bound.conflicts + 1) / (self.oracle.conflicts + 1)

    @property
    def solved(self) -> bool:
        return self.lower >= self.task.upper

    def advance(self) -> None:
        """Search until the bounds meet or the budget ends."""
        while not self.task.budget.spend(100) and not self.solved:
            if not self.prepared and (
                self.task.model is not None or self.oracle.conflicts >= CONFLICTS_A_CALL
            ):
                self.prepared = True
                self.harden()
                if not self.solved:
                    self.prepare()
            elif not self.prepared:
                self.ask_oracle()
            elif self.task.upper < self.followed:
                self.follow_best_model()
            else:
                self.step()

    def follow_best_model(self) -> None:
        assert self.task.model is not None
        self.loader.prefer(self.task.model)
        self.lower_ceiling()

    def lower_ceiling(self) -> None:
        if self.task.upper < self.followed:
            self.followed = self.task.upper
            self.ceiling.lower_to(int(self.followed))

    def harden(self) -> None:
        """Pay for false terms and harden heavy ones, each of which may lead to more of the other."""
        if self.task.model is not None:
            self.loader.prefer(self.task.model)
        self.oracle.restart()
        self.objective.pay_for_false_terms()
        while self.lower < self.task.upper < inf and self.objective.harden(int(self.task.upper)):
            self.objective.pay_for_false_terms()

    def prepare(self) -> None:
        """Called once, at the root and before any ceiling: when a model has come, or none comes easily."""

    def step(self) -> None:
        self.ask_oracle()

    def ask_oracle(self, conflicts: int = CONFLICTS_A_CALL) -> None:
        if self.oracle.conflicts >= self.next_elimination:
            self.loader.eliminate_variables()
            self.next_elimination = ELIMINATION_BACKOFF * self.oracle.conflicts
        if self.oracle.decide(conflicts, []) == Answer.SATISFIABLE:
            self.take_model()

    def take_model(self) -> None:
        self.task.offer(self.loader.model())

    def finish(self) -> None:
        """Search on to the optimum or the end of the budget, and write what is proved."""
        self.advance()
        self.conclude()

    def conclude(self) -> None:
        lower = self.lower
        if self.bound is not None and self.objective.lower < min(lower, self.task.upper) and lower < inf:
            self.bound.prove_lower(int(min(lower, self.task.upper)))
        self.derivations.write_facts()
        self.task.statistics["conflicts"] += self.oracle.conflicts
        self.task.raise_lower(lower)
