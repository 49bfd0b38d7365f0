"""Branch and cut with clause learning: cut at the root while that raises the bound, then branch."""

from math import inf

from solvers.lp.bound import LinearBound
from solvers.lp.cutting import Cutting
from solvers.lp.program import Program
from solvers.lp.rows import Rows
from solvers.objective.search import CeilingSearch
from solvers.task import Task

CONFLICTS_A_CALL = 200
CONFLICTS_A_RESTART = 500
CONFLICTS_BEFORE_RECUTTING = 1000
RECUTTING_BACKOFF = 3
HIDDEN_GAIN = 2
CONFLICTS_A_DIVE = 3
# A dive upsets the rows that the tree needs, so it is for a model that is this much over the bound.
POOR_MODEL = 1.1


class LinearSearch(CeilingSearch):
    cutting: Cutting

    def __init__(self, task: Task) -> None:
        super().__init__(task, exact_selectors=False)
        self.next_cutting = self.conflicts_in_the_tree = 0
        self.may_dive = False

    @property
    def efficacy(self) -> float:
        """Conflicts at the root, in search of a model or of cores, do not count against the program."""
        if self.bound is None:
            return 1
        if self.conflicts_in_the_tree == 0 and self.cutting.has_gained_nothing:
            return 0
        return min((self.bound.conflicts + 1) / (self.conflicts_in_the_tree + 1), 1)

    @property
    def has_bound(self) -> bool:
        """Inequalities make strong rows, so its bound is not held against it until it has taken them."""
        if self.bound is None:
            return False
        return not self.task.formula.inequality_count or self.cutting.widely or self.next_cutting > 0

    @property
    def stride(self) -> float:
        """The bound is rounded to whole costs, which hides what a round of cuts gains."""
        return HIDDEN_GAIN if self.next_cutting == 0 else 0

    def prepare(self) -> None:
        # The ceiling's facts come first, as they let more be eliminated. Rows then hold on to what is left.
        self.lower_ceiling()
        self.loader.eliminate_variables(keep_cliques=True)
        self.next_elimination = inf
        self.oracle.least_restart_interval = CONFLICTS_A_RESTART
        rows = Rows(self.loader)
        program = Program(self.objective, rows)
        self.bound = bound = LinearBound(self.ceiling, program)
        self.cutting = Cutting(self, rows, program, bound)

    def step(self) -> None:
        if self.oracle.conflicts < self.next_cutting:
            before = self.oracle.conflicts
            self.branch()
            self.conflicts_in_the_tree += self.oracle.conflicts - before
        elif not self.cutting.do_round():
            self.next_cutting = CONFLICTS_BEFORE_RECUTTING + RECUTTING_BACKOFF * self.oracle.conflicts
            self.may_dive = True

    def branch(self) -> None:
        """Dive after the cuts, and then for as long as there is no model or the dives find better ones."""
        bound, upper = self.cutting.bound, self.task.upper
        bound.is_diving = self.may_dive and upper > POOR_MODEL * self.lower
        self.ask_oracle(CONFLICTS_A_DIVE if bound.is_diving else CONFLICTS_A_CALL)
        is_interrupted = bound.is_diving and self.task.budget.spend(0)
        self.may_dive = is_interrupted or self.task.upper < upper or upper == inf
