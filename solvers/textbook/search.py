"""What the two exact solvers share: walking a tree of assignments, and writing its certificate.

The certificate follows the tree. A branch is a scope, from `assume` to `end`. The checker lets a scope
end once it has seen weight falsified there that reaches the best cost. Ending it gives the hard
clause "not this branch", and the clauses of a node's two branches contradict each other.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from math import inf
from typing import NamedTuple

from solvers.heap import large_heap
from solvers.task import Task
from solvers.textbook.assignment import VISIT, Clause, OutOfBudget, PartialAssignment
from solvers.textbook.refusals import refuse_minsat


class Pair(NamedTuple):
    """Opposite unit clauses. One of them will be falsified, and each has put this weight at stake."""

    weight: int | float
    positive: Clause
    negative: Clause


def run_search(task: Task, explore: Callable[["Search"], None]) -> None:
    """`explore` returns once the node it is called at holds nothing cheaper than the best model."""
    refuse_minsat(task)
    with large_heap(task), suppress(OutOfBudget):
        Search(task).run(explore)


class Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.assignment = PartialAssignment(task.formula, task.budget)

    def run(self, explore: Callable[["Search"], None]) -> None:
        depth_allowed = sys.getrecursionlimit()
        sys.setrecursionlimit(depth_allowed + len(self.assignment.variables))
        try:
            self._count_node()
            explore(self)
            self.task.raise_lower(inf)
        finally:
            sys.setrecursionlimit(depth_allowed)

    @contextmanager
    def branch(self, literal: int) -> Iterator[None]:
        """The block runs with the literal true, and must rule that branch out."""
        self._count_node()
        proof = self.task.proof
        id_before = proof.next_id if proof else 0
        self._step("assume", literal, 0)
        self._log_falsified(self.assignment.assign(literal))
        yield
        self.assignment.undo()
        if proof:
            proof.next_id = id_before
            proof.adding("end", 1)

    def keep_if_best(self) -> None:
        """At a leaf: make sure that the best model costs no more than this one."""
        if self.assignment.cost < self.task.upper:
            self.task.offer(self.assignment.model())

    def log_both_branches_done(self) -> None:
        if proof := self.task.proof:
            proof.step("unit", proof.cited(proof.next_id - 2), proof.cited(proof.next_id - 1), 0)

    def log_pairs(self, pairs: list[Pair]) -> None:
        for weight, positive, negative in pairs:
            if weight == inf:
                self._step("unit", positive.id, negative.id, 0)
            else:
                self._step("core", int(weight), positive.id, negative.id, 0)

    def _log_falsified(self, clauses: list[Clause]) -> None:
        if hard := [clause for clause in clauses if clause.weight == inf]:
            self._step("unit", hard[0].id, 0)
        elif clauses:
            self._step("false", *(clause.id for clause in clauses), 0)

    def _step(self, rule: str, *words: int) -> None:
        if self.task.proof:
            self.task.proof.step(rule, *words)

    def _count_node(self) -> None:
        if self.task.budget.spend(VISIT * len(self.assignment.clauses)):
            raise OutOfBudget
        self.task.statistics["nodes"] += 1
