"""A short core-guided start, after Loandra (Berg, Demirović and Stuckey, 2019).

What the cores pay no longer lies under the ceiling, so that is lower from the first conflict on.
"""

from solvers.objective.exclusion import Exclusions
from solvers.objective.minimisation import Minimiser
from solvers.objective.relaxation import Relaxation
from solvers.objective.search import CeilingSearch
from solvers.sat.oracle import Answer

CONFLICTS_A_CALL = 1000
# Each core is harder than the last, and deep counters make a poor objective.
MOST_CONFLICTS = 3000
MOST_WORK = 30_000_000


class Boosting:
    def __init__(self, search: CeilingSearch) -> None:
        self.search, self.objective, self.oracle = search, search.objective, search.oracle
        self.relaxation = Relaxation(self.objective)
        self.minimiser = Minimiser(self.objective)
        self.last_conflict = self.oracle.conflicts + MOST_CONFLICTS
        self.work_left = MOST_WORK
        Exclusions(self.objective).reformulate(1)
        self.relaxation.catch_up()
        self.stratum = self.objective.heaviest_below(None) // 2 + 1

    def step(self) -> bool:
        """Take a core, or a model and the next stratum. Tell whether to go on."""
        budget = self.search.task.budget
        start = budget.work
        self.objective.assume(self.stratum)
        answer = self.oracle.decide(CONFLICTS_A_CALL)
        if answer == Answer.UNSATISFIABLE:
            self.minimiser.minimise()
            self.relaxation.set_aside()
        elif answer == Answer.SATISFIABLE:
            self.search.take_model()
            if self.relaxation.waiting_weight:
                self.relaxation.relax()
            else:
                self.stratum = self.objective.heaviest_below(self.stratum) // 2 + 1
        self.work_left -= budget.work - start + 1000
        return self.work_left > 0 and self.oracle.conflicts < self.last_conflict

    def finish(self) -> None:
        """Leave an objective that counts all the cost of any model cheaper than the best."""
        self.relaxation.relax(exhaust=False)
        if not self.search.solved:
            self.relaxation.activate_within(int(self.search.task.upper) - self.objective.lower)
