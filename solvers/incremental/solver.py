"""`Solver`: the interface of PySAT's RC2, with linear constraints, exact weights and certificates."""

import os
from collections.abc import Iterable, Iterator
from operator import index
from types import TracebackType
from typing import Any, Self, SupportsFloat, SupportsIndex

from msformats.formula import HARD, MAX_VARIABLE, Formula
from msformats.linear import RELATIONS, add_constraint
from msformats.objects import Instance, is_pysat, load, pysat_atmosts, pysat_clauses
from msformats.output import Target
from msformats.result import Result
from solvers.incremental.goal import Clause, Cost, Goal, exact_weight, in_kind
from solvers.incremental.search import Search
from solvers.session import checked_seed, warn_caller

RC2_TUNING = frozenset({"solver", "adapt", "exhaust", "incr", "minz", "process", "trim", "verbose"})


class Solver:
    """Finds a model of the hard constraints whose falsified soft clauses weigh least, again and again.

    `formula` is anything that `solve` takes, and is copied. RC2's tuning keywords are accepted and unused.
    """

    def __init__(self, formula: Instance | None = None, *, seed: SupportsIndex = 0, **tuning: object) -> None:
        if unknown := tuning.keys() - RC2_TUNING:
            raise TypeError(f"Solver() got an unexpected keyword argument {min(unknown)!r}")
        self.model: list[int] | None = None
        """The last answer: a signed literal for each variable up to the highest."""
        self.cost: Cost | None = 0
        """The weight of the soft clauses that the last model falsifies, or None if there was no model."""
        self.costs: dict[int, Cost] = {}
        """The same for each priority, the highest first."""
        self._seed = checked_seed(seed)
        self._hard = Formula()
        self._goals: dict[int, Goal] = {}
        self._variables: set[int] = set()
        self._highest = 0
        self._search: Search | None = None
        self._assumptions: Clause = ()
        self._answered: dict[int, int] = {}  # How many soft clauses each priority had at the last answer.
        self._is_current = self._is_deleted = False
        self._blocking: list[int] | None = None
        if formula is not None:
            self._add_instance(formula)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self.delete()

    def delete(self) -> None:
        """Free the search. The last answer can still be read and certified."""
        self._search, self._is_deleted = None, True

    def add_clause(
        self, literals: Iterable[Any], weight: SupportsFloat | None = None, priority: SupportsIndex = 0
    ) -> None:
        """Add a hard clause, or with a weight a soft one. A higher priority outranks all lower ones.

        As in RC2, `[literals, k]` in place of a clause is an at-most constraint.
        """
        given = tuple(literals)
        if given and isinstance(given[0], list | tuple | set) and weight is None:
            self.add_atmost(*given)
            return
        clause, priority = _checked(given), index(priority)
        self._prepare_change()
        if weight is not None:
            goal = self._goals.get(priority) or Goal()
            goal.add(clause, exact_weight(weight))
            self._goals[priority] = goal
        elif priority:
            raise ValueError("a clause with a priority is soft, and needs a weight")
        else:
            self._hard.add(HARD, clause)
        self._declare(clause)

    def add_atmost(self, literals: Iterable[SupportsIndex], k: SupportsIndex) -> None:
        """Require that at most k of the literals are true."""
        self.add_linear([(1, literal) for literal in literals], "<=", k)

    def add_linear(
        self, terms: Iterable[tuple[SupportsIndex, SupportsIndex]], relation: str, degree: SupportsIndex
    ) -> None:
        """Require that a sum of (coefficient, literal) pairs is `>=`, `<=` or `=` the degree."""
        if (relation := "=" if relation == "==" else relation) not in RELATIONS:
            raise ValueError(f"the relation must be >=, <= or =, not {relation!r}")
        pairs = [(index(coefficient), index(literal)) for coefficient, literal in terms]
        literals = _checked(literal for _, literal in pairs)
        self._prepare_change()
        add_constraint(self._hard, pairs, relation, index(degree))
        self._declare(literals)

    def compute(self, assumptions: Iterable[SupportsIndex] = ()) -> list[int] | None:
        """A best model among those in which the assumptions hold, or None. They bind this call alone."""
        assumed = tuple(dict.fromkeys(_checked(assumptions)))
        self._prepare_change()
        self._declare(assumed)
        search = self._take_search()
        scaled = search.solve(self._goals, assumed)
        self.model = None if scaled is None else search.feed.model(self._highest)
        self._record_costs(scaled)
        self._search, self._assumptions, self._is_current = search, assumed, True
        return None if self.model is None else self.model.copy()

    def enumerate(self, block: int = 0, assumptions: Iterable[SupportsIndex] = ()) -> Iterator[list[int]]:
        """Each model, the best first. As in RC2, a hard clause then rules it out for good.

        With `block=-1` that clause asks for one of the falsified soft clauses to hold. With 1 it asks for
        one of the others to fail, and they must then be units.
        """
        if block not in (-1, 0, 1):
            raise ValueError(f"block must be -1, 0 or 1, not {block}")
        if block == 1 and any(len(clause) > 1 for goal in self._goals.values() for clause in goal.clauses):
            raise ValueError("block=1 needs soft clauses of one literal: give each longer one a variable")
        assumed = _checked(assumptions)
        while (model := self.compute(assumed)) is not None:
            # It waits for the next change or search, so that this answer can still be certified.
            self._blocking = self._blocking_clause(model, block)
            yield model

    @property
    def falsified(self) -> list[list[int]]:
        """The soft clauses that the last model gives up, by falling priority and then as they were added."""
        true = set(self.model or ())
        return [list(clause) for clause in self._answered_clauses() if true.isdisjoint(clause)]

    def get_core(self) -> list[int] | None:
        """After an answer of None, the assumptions at fault: none if the hard constraints alone are."""
        if self.cost is not None:
            return None
        search = self._take_search()
        core = search.core(self._assumptions)
        self._search = search
        return core

    def certify(self, instance: Target, certificate: Target) -> Result:
        """Write the formula, with the last assumptions as hard units, and the proof of the last answer.

        If the formula has changed since, that answer is computed again first. The result is the instance's.
        """
        from solvers.incremental.certification import Export

        paths = [
            os.path.realpath(path) for path in (instance, certificate) if isinstance(path, str | os.PathLike)
        ]
        if len(set(paths)) < len(paths) or instance is certificate:
            raise ValueError("the instance and the certificate need a file each")
        if not self._is_current:
            self.compute(self._assumptions)
        export = Export(self._hard, self._goals, self._assumptions, self._highest)
        return export.certify(self.model, instance, certificate, self._seed)

    def _add_instance(self, source: Any) -> None:
        if is_pysat(source):
            for weight, clause in pysat_clauses(source):
                if weight is None:
                    self._hard.add(HARD, map(index, clause))
                else:
                    self.add_clause(clause, weight)
            for terms, bound in pysat_atmosts(source):
                self.add_linear(terms, "<=", bound)
            declared = max(index(source.nv), self._hard.variables)
        else:
            formula = load(source, warn_caller)
            self._add_formula(formula)
            declared = max(formula.variables, formula.declared_variables)
        self._declare(_checked(range(1, declared + 1)))

    def _add_formula(self, formula: Formula) -> None:
        negative = iter(formula.negative_terms)
        for weight, clause in formula:
            if weight == HARD:
                self._hard.add(HARD, clause)
            elif next(negative, False):
                # The cost is then the value of an OPB file's objective, with its offset.
                self.add_clause([-clause[0]], -weight)
            else:
                self.add_clause(clause, weight)
        for terms, degree in formula.inequalities():
            self._hard.add_inequality(terms, degree)

    def _prepare_change(self) -> None:
        if self._is_deleted:
            raise ValueError("the solver has been deleted")
        if self._blocking is not None:
            self._hard.add(HARD, self._blocking)
        self._blocking, self._is_current = None, False

    def _declare(self, literals: Clause) -> None:
        self._variables.update(map(abs, literals))
        self._highest = max(self._highest, max(map(abs, literals), default=0))

    def _take_search(self) -> Search:
        """The caller puts it back, so that one which Ctrl-C left half way is never used again."""
        search, self._search = self._search, None
        if search is None or search.is_cluttered:
            return Search(self._hard, self._variables, self._seed)
        return search

    def _record_costs(self, scaled: dict[int, int] | None) -> None:
        goals = self._goals
        exact = {priority: goals[priority].unscaled(cost) for priority, cost in (scaled or {}).items()}
        self._answered = {priority: len(goals[priority].clauses) for priority in exact}
        self.costs = {priority: in_kind(cost, goals[priority].kinds) for priority, cost in exact.items()}
        kinds = {kind for goal in goals.values() for kind in goal.kinds}
        self.cost = None if scaled is None else in_kind(sum(exact.values()), kinds)

    def _answered_clauses(self) -> Iterator[Clause]:
        for priority, count in self._answered.items():
            yield from self._goals[priority].clauses[:count]

    def _blocking_clause(self, model: list[int], block: int) -> list[int]:
        if block == 0:
            return [-model[variable - 1] for variable in self._variables]
        if block == -1:
            return [literal for clause in self.falsified for literal in clause]
        true = set(model)
        return [-literal for clause in self._answered_clauses() for literal in clause if literal in true]


def _checked(literals: Iterable[SupportsIndex]) -> Clause:
    clause = tuple(map(index, literals))
    if 0 in clause or max(map(abs, clause), default=0) > MAX_VARIABLE:
        wrong = next(literal for literal in clause if not 0 < abs(literal) <= MAX_VARIABLE)
        raise ValueError(f"the literal {wrong} names no variable from 1 to {MAX_VARIABLE:,}")
    return clause
