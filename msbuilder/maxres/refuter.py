"""Finds the next refutation of the current formula, from the cheapest source that has one.

The sources are unit propagation, a variable whose two values both fail, and the SAT oracle. The paper asks
only the oracle, but the first two give refutations that always adapt in linear size. Heavy clauses go first,
since a refutation is worth only its lightest clause: lighter ones join when the heavier have a model.
"""

from contextlib import ExitStack
from functools import cache, cached_property
from typing import TYPE_CHECKING

from msbuilder.maxres.chains import derive
from msbuilder.maxres.current import CurrentFormula
from msbuilder.maxres.limits import Allowance, OutOfBudget, spend
from msbuilder.maxres.refutation import Hard, Node, resolve
from msformats.formula import HARD
from solvers.task import Task

if TYPE_CHECKING:
    from msbuilder.maxres.oracle import Oracle

PROBING_WORK = 2_000_000
ORACLE_IMPORT_WORK = 600_000


class Refuter:
    def __init__(self, task: Task, current: CurrentFormula, resources: ExitStack) -> None:
        self._task, self._current, self._resources = task, current, resources
        self._propagator = current.propagator
        # The hard clauses come first and alone, so that a run stopped later has a model to show.
        self._least_weight = HARD
        self._last_model = task.model

    def next_refutation(self) -> Node | None:
        """None means that the task is solved: a model found on the way costs no more than the bound."""
        while not self._task.solved:
            answer = self._refutation_or_model()
            if isinstance(answer, Node):
                return answer
            self._last_model = answer
            self._task.offer(answer)
            spend(self._task.budget, self._task.formula.literal_count // 10)
            self._least_weight = self._propagator.heaviest_falsified(answer)
            if self._least_weight == 0 and not self._task.solved:
                raise RuntimeError("a model of the current formula costs more than the lower bound")
        return None

    def _refutation_or_model(self) -> Node | str:
        if refutation := self._refute_by_propagation():
            return refutation
        if (model := self._propagator.guess_model(self._last_model)) is not None:
            return model
        return self._refute_by_failed_variable() or self._oracle.ask(self._least_weight)

    def _refute_by_propagation(self) -> Node | None:
        chain = self._propagator.propagate_units(self._least_weight)
        return None if chain is None else derive((), map(self._leaf, chain), Allowance(self._task.budget))

    def _refute_by_failed_variable(self) -> Node | None:
        failure = self._propagator.find_failed_variable(PROBING_WORK)
        if failure is None:
            return None
        variable, if_true, if_false = failure
        shared_leaf = cache(self._leaf)
        allowance = Allowance(self._task.budget)
        positive = derive([variable], map(shared_leaf, if_false), allowance)
        negative = derive([-variable], map(shared_leaf, if_true), allowance)
        return resolve(positive, variable, negative)

    def _leaf(self, index: int) -> Node:
        clause = self._propagator.clause(index)
        spend(self._task.budget, len(clause))
        return Hard(clause) if self._propagator.is_hard(index) else Node(clause)

    @cached_property
    def _oracle(self) -> "Oracle":
        """Made on first use: importing it takes longer than many instances, or a short trial, do."""
        if self._task.budget.spend(ORACLE_IMPORT_WORK):
            raise OutOfBudget
        from msbuilder.cadical import Cadical
        from msbuilder.maxres.oracle import Oracle

        return Oracle(self._task, self._current, self._resources.enter_context(Cadical(seed=self._task.seed)))
