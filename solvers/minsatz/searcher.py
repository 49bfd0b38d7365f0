"""The ways to work on one component: the search that suits it, the walk, and the bound of its root."""

from solvers.minsatz.component import Component
from solvers.minsatz.log import Log
from solvers.minsatz.search import Search, bound_at_root
from solvers.minsatz.variable_search import VariableSearch
from solvers.minsatz.vertex_search import VertexSearch
from solvers.minsatz.walk import Walk
from solvers.task import Task

NO_CEILING = 2**64 - 1
TURN_WORK = 1 << 19
# The walk starts with this much work for each pair of vertices, and then gets a falling share.
WALK_WORK_PER_PAIR = 8
MAX_FIRST_WALK = 4_000_000
# In an encoded constraint problem the bound is often tight, and only the solution is hard to find.
CONSTRAINT_WALK_FACTOR = 16
EAGER_WALK_DIVISOR = 12


class Searcher:
    def __init__(self, task: Task, component: Component, reasoning: bool) -> None:
        self.task, self.component, self.reasoning = task, component, reasoning
        self.walker: Walk | None = None
        self.turns = 0

    def find_first_solution(self) -> None:
        self.component.adopt(self.task.model or "")
        if self.component.is_graph and not self.task.assumptions:
            self.walker = Walk(self.component, self.task.seed % 2**64)
            self.walk(min(WALK_WORK_PER_PAIR * self.component.size**2, MAX_FIRST_WALK))

    def walk_on(self, eagerly: bool = False) -> None:
        """Give the walk its share after a turn of search. An eager share does not fall for ever."""
        self.turns += 1
        divisor = 4 + self.turns // 8
        self.walk(TURN_WORK // (min(divisor, EAGER_WALK_DIVISOR) if eagerly else divisor))

    def walk(self, work: int) -> None:
        if self.walker is not None:
            self.walker.run(work * (CONSTRAINT_WALK_FACTOR if self.component.keeps_order else 1))

    def new_search(self, log: Log | None = None, cutoff: int = NO_CEILING) -> Search:
        search = VertexSearch if self.component.is_graph else VariableSearch
        return search(self.component, self.reasoning, log, cutoff)

    def finish(self, search: Search) -> bool:
        """Run the search to its end. Returns False if the budget ends first."""
        while not search.advance(TURN_WORK):
            if self.task.budget.spend(0):
                return False
            self.walk_on()
        return True

    def estimate(self, probes: int) -> float:
        search = self.new_search()
        return sum(search.probe() for _ in range(probes)) / probes

    def raise_to_root_bound(self) -> None:
        task = self.task
        log = Log(self.component, task.proof) if task.proof is not None else None
        task.raise_lower(task.lower + bound_at_root(self.component, self.reasoning, log))
