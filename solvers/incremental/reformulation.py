"""An objective as core-guided search has rewritten it so far."""

from solvers.cores.harvest import Harvest
from solvers.objective.exclusion import Exclusions
from solvers.objective.minimisation import Minimiser
from solvers.objective.relaxation import Relaxation
from solvers.objective.terms import Objective
from solvers.sat.oracle import Answer

ANY_CONFLICTS = 2**63
STRATUM_RATIO = 2


class Reformulation:
    """Every step holds for all models, with no hardening, so none is undone by a further clause."""

    def __init__(self, objective: Objective, relaxation: Relaxation | None = None) -> None:
        self.objective = objective
        self.oracle = objective.oracle
        self.relaxation = relaxation or Relaxation(objective)
        self.minimiser = Minimiser(objective)
        self.harvest = Harvest(objective)
        self.is_fresh = True

    def copy(self, factor: int = 1) -> "Reformulation":
        """One that goes its own way on the same oracle, with all weights multiplied by `factor`."""
        objective = self.objective.copy(factor)
        twin = Reformulation(objective, self.relaxation.copy(objective, factor))
        twin.is_fresh = self.is_fresh
        return twin

    def minimise(self) -> bool:
        """Tell whether there is a model. The best is then on the trail, and costs `objective.lower`."""
        self.relaxation.catch_up()
        if self.is_fresh:
            self.pay_for_exclusions(1)
        elif self.ask(1) == Answer.SATISFIABLE:
            return True
        stratum = self.objective.heaviest_below(None) // STRATUM_RATIO + 1
        while not self.oracle.refuted:
            if self.ask(stratum) != Answer.SATISFIABLE:
                self.take_cores(stratum)
            elif self.relaxation.waiting_weight:
                self.relaxation.relax()
            elif lighter := self.objective.heaviest_below(stratum):
                stratum = lighter // STRATUM_RATIO + 1
                if self.is_fresh:
                    self.pay_for_exclusions(stratum)
            else:
                self.is_fresh = False
                return True
        return False

    def ask(self, stratum: int) -> Answer:
        self.objective.assume(stratum)
        return self.oracle.decide(ANY_CONFLICTS)

    def take_cores(self, stratum: int) -> None:
        self.harvest.gather()
        while self.harvest.next_core(stratum):
            self.minimiser.minimise()
            self.relaxation.set_aside()

    def pay_for_exclusions(self, stratum: int) -> None:
        self.relaxation.catch_up()
        if not self.oracle.refuted and self.objective.heaviest_below(None):
            Exclusions(self.objective).reformulate(stratum)
            self.relaxation.catch_up()
