"""Runs MinSatz on a task: settle the root, split it into components, and search them, smallest first.

The largest component is proved with scopes. Each of the others is solved first and then proved to cost
what it does, without scopes, so that the components' proofs add up and do not multiply.
"""

from contextlib import closing
from math import inf

from solvers.minsatz.clauses import Clauses, lightest_long_clause
from solvers.minsatz.component import MAX_VERTICES, Component, split
from solvers.minsatz.conditional_log import ConditionalLog
from solvers.minsatz.draft import Draft
from solvers.minsatz.propagator import Propagator
from solvers.minsatz.refutation import Refutation
from solvers.minsatz.searcher import NO_CEILING, Searcher
from solvers.minsatz.variable_search import VariableSearch
from solvers.task import Task

MAX_VARIABLES = 10_000_000
FLIPS_PER_VARIABLE = 30
MAX_FLIPS = 100_000
# What the Python around a component's bound or first solution costs, in work.
COMPONENT_WORK = 1000


def run(task: Task, reasoning: bool = True) -> None:
    """Without `reasoning` the bound is the clique partition alone."""
    if task.solved:
        return
    if task.formula.inequality_count:
        task.remarks.append("minsatz takes no inequalities: use another engine")
    elif not (task.minsat or make_long_clauses_heavy(task)):
        from solvers import maxsatz

        task.remarks.append("minsatz takes MaxSAT only where the soft clauses are units: maxsatz ran instead")
        maxsatz.run(task)
    elif task.formula.variables > MAX_VARIABLES:
        task.remarks.append(f"minsatz takes at most {MAX_VARIABLES:,} variables: use another engine")
    elif not task.solved:
        Run(task, reasoning).solve()


def estimate(task: Task, probes: int) -> float:
    """The work that `run` would spend, by Knuth's random probes. Only the task's budget is touched."""
    trial = Task(task.formula, task.minsat, budget=task.budget, seed=task.seed, assumptions=task.assumptions)
    if task.model is not None:
        trial.offer(task.model)
    if task.formula.variables > MAX_VARIABLES or task.formula.inequality_count:
        return inf
    if not (task.minsat or make_long_clauses_heavy(trial)):
        return inf
    return 0.0 if trial.solved else Run(trial, reasoning=True).estimate(probes)


def make_long_clauses_heavy(task: Task) -> bool:
    """Tell whether the longer soft clauses can be taken as hard, after looking for a model that does it."""
    lightest = lightest_long_clause(task.formula)
    if task.lower + lightest < task.upper:
        search_locally(task)
    return task.lower + lightest >= task.upper


def search_locally(task: Task) -> None:
    """Flip variables, for what the walk on the conflict graph does not see."""
    from solvers.local_search import improve

    improve(task, min(FLIPS_PER_VARIABLE * task.formula.variables, MAX_FLIPS))


class Run:
    propagator: Propagator
    bits: bytearray

    def __init__(self, task: Task, reasoning: bool) -> None:
        self.task, self.reasoning = task, reasoning
        self.searchers: list[Searcher] = []

    def solve(self) -> None:
        if self.prepare() and self.searchers:
            self.solve_components()
        self.task.statistics["nodes"] += sum(searcher.component.nodes for searcher in self.searchers)

    def estimate(self, probes: int) -> float:
        if not self.prepare():
            return 0.0 if self.task.solved else inf
        work = 0.0
        for searcher in self.searchers:
            work += searcher.estimate(probes)
            if self.task.budget.spend(0):
                return inf
        return work

    def prepare(self) -> bool:
        """Build the components and find first solutions. Tell whether there is a search to do."""
        task = self.task
        components = self.find_components() if self.settle_root() else None
        if components is None or not all(component.build_graph() for component in components):
            return False
        if task.model is None and not task.assumptions and not all(part.is_graph for part in components):
            search_locally(task)
        self.bits = self.propagator.plain_model()
        for component in components:
            if self.propagator.is_overdue(COMPONENT_WORK):
                return False
            self.searchers.append(Searcher(task, component, self.reasoning))
            self.searchers[-1].find_first_solution()
        self.offer()
        return not task.solved

    def settle_root(self) -> bool:
        """Load and propagate. Returns False on a conflict, or if the budget ends while loading."""
        task = self.task
        clauses = Clauses(task.formula, task.minsat, task.budget, task.proof)
        task.raise_lower(task.lower + clauses.lost)
        if not clauses.is_loaded:
            return False
        self.propagator = Propagator(clauses)
        is_consistent = self.propagator.settle(task.assumptions)
        task.raise_lower(task.lower + self.propagator.lost if is_consistent else inf)
        return is_consistent

    def find_components(self) -> list[Component] | None:
        components = split(self.propagator)
        if components:
            components.sort(key=lambda component: component.size)
            if components[-1].size > MAX_VERTICES:
                limit = f"{MAX_VERTICES:,} connected soft clauses"
                self.task.remarks.append(f"minsatz takes at most {limit}: use another engine")
                return None
        return components

    def offer(self) -> None:
        """Offer the components' best solutions as one model, once each has one."""
        if all(searcher.component.write_solution(self.bits) for searcher in self.searchers):
            self.task.offer(self.bits.decode())

    def solve_components(self) -> None:
        *smaller, last = self.searchers
        for index, searcher in enumerate(smaller):
            if not self.solve_smaller(searcher):
                self.offer()
                self.raise_to_root_bounds(self.searchers[index:])
                return
            if searcher.component.ceiling == NO_CEILING:
                last = searcher  # It has no solution, so it refutes the whole formula.
                break
            self.task.raise_lower(self.task.lower + searcher.component.ceiling)
        self.offer()
        Refutation(self.task, last, self.offer).run()

    def solve_smaller(self, searcher: Searcher) -> bool:
        """Find the component's optimum and prove it, if it has one. Returns False if the budget ends."""
        component, proof = searcher.component, self.task.proof
        if self.task.budget.spend(COMPONENT_WORK) or not searcher.finish(searcher.new_search()):
            return False
        if proof is None or component.ceiling == NO_CEILING:
            return True
        with closing(Draft(proof)) as draft:
            log = ConditionalLog(component, draft.writer)
            is_finished = searcher.finish(VariableSearch(component, self.reasoning, log))
            if is_finished:
                draft.commit()
        return is_finished

    def raise_to_root_bounds(self, searchers: list[Searcher]) -> None:
        """The largest first, as far as the overtime goes."""
        for searcher in reversed(searchers):
            searcher.raise_to_root_bound()
            if self.propagator.is_overdue(COMPONENT_WORK):
                return
