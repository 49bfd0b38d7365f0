"""A solver's formula as a plain instance, and the proof of an answer to it."""

from collections.abc import Mapping, Sequence

from msformats.formula import HARD, Formula
from msformats.output import Target, replacing
from msformats.result import Result
from msformats.scanner import MAX_TOTAL, MAX_WEIGHT
from msformats.wcnf import write_instance
from solvers.engines import select
from solvers.incremental.goal import Clause, Goal
from solvers.session import Session


class Export:
    """Whole, positive weights on one scale, in which a priority's least step outweighs all lower ones."""

    def __init__(
        self, hard: Formula, goals: Mapping[int, Goal], assumptions: Sequence[int], variables: int
    ) -> None:
        self.formula = Formula([*hard, *((HARD, [literal]) for literal in assumptions)])
        for terms, degree in hard.inequalities():
            self.formula.add_inequality(terms, degree)
        self.goals, self.variables = goals, variables
        self.defined: list[Clause] = []
        """For each variable after the caller's, the clause that makes it true."""
        self.factors: dict[int, int] = {}
        total = 0
        for priority in sorted(goals):
            goal = goals[priority]
            self.factors[priority] = factor = total + 1
            total += factor * goal.total
            if total > MAX_TOTAL or factor * max(map(abs, goal.weights)) > MAX_WEIGHT:
                raise ValueError("as one objective, the priorities need weights of over 64 bits")
            for clause, weight in zip(goal.clauses, goal.weights, strict=True):
                self.formula.add(factor * abs(weight), clause if weight >= 0 else [self.negation(clause)])

    def negation(self, clause: Clause) -> int:
        """A literal that can be true just where the clause is false."""
        if len(clause) == 1:
            return -clause[0]
        self.defined.append(clause)
        variable = self.variables + len(self.defined)
        for literal in clause:
            self.formula.add(HARD, [variable, -literal])
        return -variable

    def comments(self) -> list[str]:
        """How the instance's costs come from the caller's, unless they are the same."""
        if len(self.goals) < 2 and all(goal.scale == 1 and not goal.offset for goal in self.goals.values()):
            return []
        parts = (
            f"{factor} * ({self.goals[priority].scale} * COST[{priority}] + {-self.goals[priority].offset})"
            for priority, factor in self.factors.items()
        )
        return [f"With the solver's COST of each priority, the cost here is {' + '.join(parts)}"]

    def bits(self, model: Sequence[int]) -> str:
        true = set(model)
        values = [literal > 0 for literal in model] + [not true.isdisjoint(clause) for clause in self.defined]
        return "".join("01"[value] for value in values)

    def certify(
        self, model: Sequence[int] | None, instance: Target, certificate: Target, seed: int
    ) -> Result:
        """Write both files, or neither. The certificate ends in this very model."""
        with replacing(instance) as instance_sink, replacing(certificate) as certificate_sink:
            write_instance(self.formula, instance_sink, self.comments())
            task = Session(seed=seed).start(self.formula, certificate_sink)
            if model is not None:
                task.offer(self.bits(model))
            claimed = task.upper
            select("auto")(task)
            if not task.solved or task.upper != claimed:
                raise RuntimeError(f"internal error: the proof ends at {task.upper}, the answer at {claimed}")
            task.close()
        return task.result()
