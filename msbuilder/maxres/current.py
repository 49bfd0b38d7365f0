"""The current formula: the instance as the steps written so far have transformed it.

A model of the hard clauses costs `task.lower` plus the weight of the soft clauses here that it falsifies.
Clauses that follow from the hard ones never add to that, so they are forgotten, though the checker keeps
them. Those include all compensation clauses of a hard premise.
"""

from math import inf

from msbuilder.maxres.limits import Explosion, spend
from msbuilder.maxres.propagation import Propagator
from msbuilder.maxres.refutation import Clause, Half, Hard, Node, Resolvent, resolvent, soft_nodes
from msbuilder.maxres.steps import compensation, msres_line, split_line
from msformats.formula import HARD
from solvers.task import Task

MOST_ADDED_LITERALS = 4_000_000
# Pooled weight can pass this only on a clause that no model falsifies.
_HEAVIEST = 2**63


class CurrentFormula:
    def __init__(self, task: Task) -> None:
        self._task = task
        self.propagator = Propagator(task.formula, task.budget)
        self.soft: dict[Clause, int] = {}
        """Clauses with the same literals pool their weight, as in the checker."""
        self._indices: dict[Clause, int] = {}
        self._derived: set[Clause] = set()
        self._literals_left = task.formula.literal_count + MOST_ADDED_LITERALS
        for index in range(len(task.formula)):
            weight = task.formula.weight(index)
            if weight in (0, HARD) or task.formula.is_tautology(index):
                spend(task.budget, literals=1, clauses=0)
            elif clause := frozenset(task.formula.clause(index)):
                self._add(clause, weight)

    def apply(self, refutation: Node, title: str) -> None:
        """Write the steps of an adapted refutation. They add its lightest leaf's weight to the bound."""
        self._write(f"c {title}")
        if isinstance(refutation, Hard):
            self._derive(refutation)
            self._task.raise_lower(inf)
            return
        nodes = soft_nodes(refutation)
        leaves = [node.clause for node in nodes if not node.premises]
        weight = min(self.soft[clause] for clause in leaves)
        steps = [node for node in nodes if isinstance(node, Resolvent)]
        self._write_steps(nodes, weight)
        self._task.raise_lower(self._task.lower + weight)
        if self._task.solved:
            return
        for clause in leaves:
            self._add(clause, -weight)
        for step in steps:
            self._compensate(step.first, step.pivot, step.second, weight)
            self._compensate(step.second, -step.pivot, step.first, weight)

    def _write_steps(self, nodes: list[Node], weight: int) -> None:
        split: set[Node] = set()
        for node in nodes:
            spend(self._task.budget, 2 * len(node.clause))
            if isinstance(node, Half) and node.whole not in split:
                split.add(node.whole)
                self._write(split_line(weight, node.whole.clause, abs(node.literal)))
            elif isinstance(node, Resolvent):
                first, second = (self._prepare(premise, weight) for premise in node.premises)
                self._write(msres_line(first, node.first.clause, second, node.second.clause))

    def _prepare(self, premise: Node, weight: int) -> int | str:
        """Make sure that the checker has the premise, and return the weight to write for it."""
        if not isinstance(premise, Hard):
            return weight
        if premise.chain and premise.clause not in self._derived:
            # What it took to refute these soft clauses is likely to serve for their compensation clauses.
            self.propagator.add_clause(premise.clause, HARD)
        self._derive(premise)
        return "h"

    def _derive(self, goal: Hard) -> None:
        """Write the steps that lead to a hard clause, unless the certificate has them already."""
        stack = [goal]
        while stack:
            node = stack[-1]
            if node.chain and node.clause not in self._derived:
                if missing := [premise for premise in node.chain if premise.chain]:
                    stack += missing
                    continue
                self._write_chain([premise.clause for premise in node.chain])
                self._derived.add(node.clause)
            stack.pop().chain = ()

    def _write_chain(self, chain: list[Clause]) -> None:
        clause = chain[0]
        for other in chain[1:]:
            spend(self._task.budget, 2 * len(clause))
            self._write(msres_line("h", clause, "h", other))
            clause = resolvent(other, next(literal for literal in other if -literal in clause), clause)

    def _compensate(self, premise: Node, pivot: int, other: Node, weight: int) -> None:
        if not isinstance(premise, Hard):
            for clause in compensation(premise.clause, pivot, other.clause):
                spend(self._task.budget, len(clause))
                if clause in self.soft or not self.propagator.follows_from_hard(clause):
                    self._add(clause, weight)

    def _add(self, clause: Clause, weight: int) -> None:
        """Change a soft clause's weight by so much."""
        spend(self._task.budget, len(clause))
        if clause not in self.soft:
            self._literals_left -= len(clause)
            if self._literals_left < 0:
                raise Explosion(f"the compensation clauses have over {MOST_ADDED_LITERALS:,} literals")
            self._indices[clause] = self.propagator.add_clause(clause, 0)
        self.soft[clause] = total = self.soft.get(clause, 0) + weight
        self.propagator.set_weight(self._indices[clause], min(total, _HEAVIEST))
        if total == 0:
            del self.soft[clause], self._indices[clause]
            self._literals_left += len(clause)

    def _write(self, line: str) -> None:
        if self._task.proof is not None:
            self._task.proof.line(line)
