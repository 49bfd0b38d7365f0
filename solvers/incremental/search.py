"""One oracle for all calls: it takes in what is new, and then optimises each priority in turn."""

from collections.abc import Iterable, Mapping, Sequence
from random import Random

from msformats.formula import Formula
from msformats.proof import ProofWriter
from solvers.budget import Budget
from solvers.incremental.feed import Feed
from solvers.incremental.goal import Goal
from solvers.incremental.reformulation import ANY_CONFLICTS
from solvers.incremental.stage import Stage
from solvers.objective.terms import Objective
from solvers.sat.derivations import Derivations
from solvers.sat.oracle import Answer, Oracle

CONFLICTS_TO_SPARE_AN_ASSUMPTION = 2000
TOLERATED_WASTE = 2000


class _Nowhere:
    def write(self, data: bytes) -> None:
        """The steps are dropped: `certify` proves an answer afresh."""


class Search:
    def __init__(self, hard: Formula, variables: Iterable[int], seed: int) -> None:
        self.oracle = Oracle(Derivations(None), Budget())
        self.proof = ProofWriter(_Nowhere(), Formula(), header=False, version=2)
        self.feed = Feed(hard, self.oracle)
        self.stages: dict[int, Stage] = {}
        self.has_had_model = False
        rng = Random(seed)
        for variable in sorted(variables):
            self.feed.prefer(variable if seed and rng.getrandbits(1) else -variable)

    @property
    def is_cluttered(self) -> bool:
        """Whether a new oracle would be quicker, since each model must assign the abandoned variables."""
        waste = sum(stage.abandoned_variables for stage in self.stages.values())
        return waste > TOLERATED_WASTE + self.feed.variable_count - waste

    def solve(self, goals: Mapping[int, Goal], assumptions: Sequence[int]) -> dict[int, int] | None:
        """The scaled cost of each priority, with the model on the trail, or None if there is no model."""
        self.catch_up(goals)
        conditions = list(map(self.feed.literal_of, assumptions))
        if conditions or not goals or not self.has_had_model:
            if self.oracle.decide(ANY_CONFLICTS, conditions) != Answer.SATISFIABLE:
                return None
            self.has_had_model = True
        costs = {}
        for priority in sorted(goals, reverse=True):
            if (objective := self.stages[priority].minimise(conditions)) is None:
                return None
            costs[priority] = objective.lower + goals[priority].offset
            if len(costs) < len(goals):
                conditions = [*conditions, *objective.open_terms()]
        return costs

    def catch_up(self, goals: Mapping[int, Goal]) -> None:
        self.feed.catch_up()
        for priority, goal in goals.items():
            if priority not in self.stages:
                self.stages[priority] = Stage(goal, self.feed, Objective(self.oracle, self.proof, 0))
            self.stages[priority].catch_up()
        self.feed.catch_up()

    def core(self, assumptions: Sequence[int]) -> list[int]:
        """Of assumptions that cannot all hold, some that cannot either. It tries to do without each."""
        self.feed.catch_up()
        literals = list(map(self.feed.literal_of, assumptions))
        # The oracle cannot explain two opposite assumptions.
        if opposed := set(literals).intersection(literal ^ 1 for literal in literals):
            core = {min(opposed), min(opposed) ^ 1}
        else:
            self.oracle.decide(ANY_CONFLICTS, literals)
            core = set(self.oracle.core_terms())
        for literal in literals:
            if literal in core:
                others = sorted(core - {literal})
                if self.oracle.decide(CONFLICTS_TO_SPARE_AN_ASSUMPTION, others) == Answer.UNSATISFIABLE:
                    core = set(self.oracle.core_terms())
        return [name for name, literal in zip(assumptions, literals, strict=True) if literal in core]
