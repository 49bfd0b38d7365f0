"""Asks one incremental SAT solver about the current formula, and returns a model or a refutation.

A soft clause C is given as C ∨ ¬s and switched on by assuming its selector s. A soft unit is assumed itself,
so that lemmas about it stay hard and can be reused for free. No clause holds a selector positively, so no
step resolves on one: without the selectors, the solver's proof is a proof about the formula.
"""

from msbuilder.cadical import Cadical
from msbuilder.maxres.current import CurrentFormula
from msbuilder.maxres.limits import spend
from msbuilder.maxres.refutation import Clause, Hard, Node
from msbuilder.maxres.trace import Trace
from msformats.formula import HARD
from solvers.task import Task

SHRINKING_CALLS = 100
SHRINKING_CONFLICTS = 100
CONFLICTS_BETWEEN_READINGS = 1000


class Oracle:
    def __init__(self, task: Task, current: CurrentFormula, solver: Cadical) -> None:
        self._task, self._current, self._solver = task, current, solver
        # The solver's variables are numbered as they are needed, selectors among them.
        self._variables = 0
        self._inner: dict[int, int] = {}
        self._outer: dict[bytes, int] = {}
        self._selectors: dict[Clause, int] = {}
        self._trace = Trace(self._outer, task.budget)
        for index, (weight, literals) in enumerate(task.formula):
            if weight == HARD and not task.formula.is_tautology(index):
                self._give(Hard(frozenset(literals)), [*map(self._inner_literal, literals)])

    def ask(self, least_weight: int) -> Node | str:
        """A refutation of the hard clauses with the soft ones of at least this weight, or else a model."""
        self._retire_spent_clauses()
        spend(self._task.budget, 5 * len(self._current.soft))
        clauses = {
            self._assumption(clause): clause
            for clause, weight in self._current.soft.items()
            if weight >= least_weight
        }
        if self._solve(list(clauses)):
            return self._model()
        core = self._shrink(sorted(self._solver.core(), key=lambda literal: len(clauses[literal])))
        return self._trace.refutation(
            [Node(clauses[literal]) for literal in core if len(clauses[literal]) == 1]
        )

    def _shrink(self, core: list[int]) -> list[int]:
        """Try to do without each clause, from the last: small cores have the refutations that adapt best."""
        for candidate in core[: -SHRINKING_CALLS - 1 : -1]:
            if candidate in core:
                rest = [literal for literal in core if literal != candidate]
                if self._solve(rest, SHRINKING_CONFLICTS) is False:
                    needed = set(self._solver.core())
                    core = [literal for literal in rest if literal in needed]
        return core

    def _solve(self, assumptions: list[int], conflicts: int | None = None) -> bool | None:
        """Without a limit on conflicts the answer is never None."""
        self._task.statistics["oracle-calls"] += 1
        while True:
            answer = self._solver.solve(
                assumptions, self._task.budget, conflicts or CONFLICTS_BETWEEN_READINGS
            )
            self._trace.extend(self._solver.read_trace())
            spend(self._task.budget, self._variables)
            if answer is not None or conflicts:
                return answer

    def _model(self) -> str:
        true = set(self._solver.model())
        model = bytearray(b"0") * self._task.formula.variables
        for literal, inner in self._inner.items():
            if literal > 0 and inner in true:
                model[literal - 1] = ord("1")
        return model.decode()

    def _assumption(self, clause: Clause) -> int:
        if len(clause) == 1:
            return self._inner_literal(*clause)
        if clause not in self._selectors:
            literals = [*map(self._inner_literal, clause)]
            self._variables += 1
            self._selectors[clause] = self._variables
            self._give(Node(clause), [*literals, -self._variables])
        return self._selectors[clause]

    def _retire_spent_clauses(self) -> None:
        for clause in [clause for clause in self._selectors if clause not in self._current.soft]:
            self._give(Node(clause), [-self._selectors.pop(clause)])

    def _inner_literal(self, literal: int) -> int:
        if literal not in self._inner:
            self._variables += 1
            for outer, inner in (abs(literal), self._variables), (-abs(literal), -self._variables):
                self._inner[outer] = inner
                self._outer[b"%d" % inner] = outer
        return self._inner[literal]

    def _give(self, leaf: Node, literals: list[int]) -> None:
        spend(self._task.budget, len(literals))
        self._trace.announce(leaf)
        self._solver.add_clause(literals)
