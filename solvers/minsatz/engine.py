"""Runs MinSatz on a task: settle the root, split it into components, and search them, smallest first.

The largest component is proved with scopes. Each of the others is solved first and then proved to cost
what it does, without scopes, so that the components' proofs add up and do not multiply.
"""

from collections.abc import Callable
from itertools import count
from math import inf

from msformats.formula import Formula
from solvers.budget import Budget
from solvers.minsatz import kernel
from solvers.minsatz.held import HeldProof
from solvers.minsatz.kernel import Component, ConditionalLog, Log, Search, VariableSearch, VertexSearch, Walk
from solvers.task import Task

MAX_VARIABLES = 10_000_000
NO_CEILING = 2**64 - 1
FLIPS_PER_VARIABLE = 30
MAX_FLIPS = 100_000
# The walk starts with this much work for each pair of vertices, and then gets a falling share.
WALK_WORK_PER_PAIR = 8
MAX_FIRST_WALK = 4_000_000
# In an encoded constraint problem the bound is often tight, and only the solution is hard to find.
CONSTRAINT_WALK_FACTOR = 16


def accepts(formula: Formula, minsat: bool) -> bool:
    """Any MinSAT formula, and MaxSAT where each longer soft clause outweighs all the units together."""
    short, lightest_long = kernel.soft_weights(formula)
    return formula.variables <= MAX_VARIABLES and (minsat or lightest_long >= short)


def run(task: Task, reasoning: bool = True) -> None:
    """Without `reasoning` the bound is the clique partition alone."""
    if task.solved:
        return
    if not (task.minsat or make_long_clauses_heavy(task)):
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
    if task.formula.variables > MAX_VARIABLES or not (task.minsat or make_long_clauses_heavy(trial)):
        return inf
    return 0.0 if trial.solved else Run(trial, reasoning=True).estimate(probes)


def make_long_clauses_heavy(task: Task) -> bool:
    """Tell whether the longer soft clauses can be taken as hard, after looking for a model that does it."""
    _, lightest = kernel.soft_weights(task.formula)
    if task.lower + lightest < task.upper:
        search_locally(task)
    return task.lower + lightest >= task.upper


def search_locally(task: Task) -> None:
    """Flip variables, for what the walk on the conflict graph does not see."""
    from solvers.local_search import improve

    improve(task, min(FLIPS_PER_VARIABLE * task.formula.variables, MAX_FLIPS))


class Run:
    def __init__(self, task: Task, reasoning: bool) -> None:
        self.task = task
        self.budget: Budget = task.budget
        self.reasoning = reasoning
        self.held = HeldProof(task.proof) if task.proof is not None else None
        self.propagator = kernel.Propagator(
            task.formula, task.minsat, task.budget, self.held.writer if self.held else None
        )
        self.root_cost = task.lower
        self.components: list[Component] = []
        self.walks: dict[Component, Walk] = {}
        self.bits = bytearray()

    def solve(self) -> None:
        if self.prepare():
            self.solve_components()
        self.commit()
        self.task.statistics["nodes"] += sum(component.nodes for component in self.components)

    def estimate(self, probes: int) -> float:
        if not self.prepare():
            return 0.0 if self.task.solved else inf
        return sum(self.new_search(component).estimate(probes) for component in self.components)

    def prepare(self) -> bool:
        """Build the components and find first solutions. Tell whether there is a search to do."""
        task = self.task
        if not self.propagator.settle(task.assumptions):
            task.raise_lower(inf)
            return False
        self.root_cost += self.propagator.lost
        task.raise_lower(self.root_cost)
        self.components = [Component(self.propagator, group) for group in self.propagator.components()]
        self.components.sort(key=lambda component: component.size)
        if self.components and self.components[-1].size > kernel.MAX_VERTICES:
            limit = f"{kernel.MAX_VERTICES:,} connected soft clauses"
            task.remarks.append(f"minsatz takes at most {limit}: use another engine")
            return False
        for component in self.components:
            component.build_graph()
        all_graphs = all(component.is_graph for component in self.components)
        if task.model is None and not task.assumptions and not all_graphs:
            search_locally(task)
        self.bits = self.propagator.plain_model(task.formula.variables)
        for component in self.components:
            component.adopt(task.model or "")
            if component.is_graph and not task.assumptions:
                self.walks[component] = Walk(component, task.seed % 2**64)
                self.walk(component, min(WALK_WORK_PER_PAIR * component.size**2, MAX_FIRST_WALK))
        self.offer()
        self.commit()
        return not task.solved

    def walk(self, component: Component, work: int) -> None:
        self.walks[component].run(work * (CONSTRAINT_WALK_FACTOR if component.keeps_order else 1))

    def offer(self) -> None:
        """Offer the components' best solutions as one model, once each has one."""
        solutions = [component.solution for component in self.components]
        if all(solutions):
            for solution in solutions:
                for literal in solution:
                    if abs(literal) <= len(self.bits):
                        self.bits[abs(literal) - 1] = b"01"[literal > 0]
            self.task.offer(self.bits.decode())

    def solve_components(self) -> None:
        if not self.components:
            return
        *smaller, largest = self.components
        for index, component in enumerate(smaller):
            if not self.solve_smaller(component):
                self.offer()
                self.bound_at_root(self.components[index:])
                return
            if component.ceiling == NO_CEILING:
                self.refute(component)
                return
            self.task.raise_lower(self.task.lower + component.ceiling)
        self.offer()
        self.refute(largest)

    def solve_smaller(self, component: Component) -> bool:
        """Find the component's optimum and prove it, if it has one. Returns False if the budget ends."""
        root = self.propagator.assigned
        finished = self.new_search(component).run()
        self.propagator.backtrack(root)
        if finished and self.held and component.ceiling != NO_CEILING:
            finished = VariableSearch(component, self.reasoning, ConditionalLog(component, self.commit)).run()
            self.propagator.backtrack(root)
            if finished:
                self.held.commit()
            else:
                self.held.discard()
        return finished

    def refute(self, component: Component) -> None:
        """Show that the component has no solution that takes the whole below the upper bound."""
        task, others = self.task, self.task.lower

        def follow_upper_bound() -> None:
            component.ceiling = int(min(component.ceiling, max(task.upper - others, 0)))

        component.on_solution = self.offer
        follow_upper_bound()
        log = Log(component, self.commit) if self.held else None
        if task.solved or self.new_search(component, log, follow_upper_bound).run():
            task.raise_lower(inf)
            return
        if self.held and log is not None and log.in_scope:
            self.held.discard()
        self.bound_at_root([component])

    def new_search(
        self, component: Component, log: Log | None = None, on_look: Callable[[], None] | None = None
    ) -> Search:
        looks = count(1)

        def look() -> None:
            if component in self.walks:
                self.walk(component, kernel.LOOK_WORK // (4 + next(looks) // 8))
            if on_look is not None:
                on_look()

        search = VertexSearch if component.is_graph else VariableSearch
        return search(component, self.reasoning, log, look)

    def bound_at_root(self, components: list[Component]) -> None:
        for component in components:
            log = Log(component, self.commit) if self.held else None
            self.task.raise_lower(self.task.lower + component.bound_at_root(log, self.reasoning))

    def commit(self) -> None:
        if self.held:
            self.held.commit()
