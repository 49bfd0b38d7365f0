"""The main loop of core-guided search: OLL with stratification and hardening."""

from math import inf
from random import Random

from solvers.cores.draft import Draft
from solvers.cores.harvest import Harvest
from solvers.objective.exclusion import Exclusions
from solvers.objective.instance import Instance
from solvers.objective.minimisation import Minimiser
from solvers.objective.relaxation import Relaxation
from solvers.objective.terms import Objective
from solvers.sat.derivations import Derivations
from solvers.sat.oracle import Answer, Oracle
from solvers.task import Task

CONFLICTS_A_CALL = 2000
CONFLICTS_BEFORE_ELIMINATION = 2000
ELIMINATION_BACKOFF = 10
WORK_BEFORE_WALK = 10_000_000
WALK_DELAY_A_LITERAL = 100
WALK_SHARE = 0.1
# A stratum spans weights within this ratio. The first is the best on the whole; other seeds try the rest.
STRATUM_RATIOS = (2, 4, 3, 8)


class CoreSearch:
    """A search that can pause. Its steps and its lower bound reach the task once `finish` is called."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.draft = Draft(task)
        self.proof = task.part(self.draft)
        self.derivations = Derivations(None if task.proof is None else self.proof)
        self.oracle = Oracle(self.derivations, task.budget)
        self.objective = Objective(
            self.oracle, self.proof, int(task.formula.cost_of_empty_clauses(task.minsat))
        )
        self.instance = Instance(task.formula, task.minsat, self.objective)
        self.loader = self.instance.loader
        self.relaxation = Relaxation(self.objective)
        self.minimiser = Minimiser(self.objective)
        self.exclusions = Exclusions(self.objective)
        self.harvest = Harvest(self.objective)
        self.stratum: int | None = None
        self.next_elimination = CONFLICTS_BEFORE_ELIMINATION
        self.next_walk: int | float = (
            task.budget.work + WORK_BEFORE_WALK + WALK_DELAY_A_LITERAL * task.formula.literal_count
        )
        self.instance.load()
        if task.model is not None:
            self.loader.prefer(task.model)
        elif task.seed:
            self.loader.prefer("".join(Random(task.seed).choices("01", k=task.formula.variables)))
        self.settle()

    @property
    def lower(self) -> int | float:
        if self.oracle.refuted:
            return inf
        return self.objective.lower + self.relaxation.waiting_weight

    @property
    def solved(self) -> bool:
        return self.lower >= self.task.upper

    def advance(self) -> None:
        """Search until the bounds meet or the budget ends."""
        while not self.solved and not self.task.budget.spend(100):
            if self.task.model is not None and self.stratum is None:
                self.lower_stratum()
                continue
            if self.task.budget.work >= self.next_walk:
                self.walk()
                continue
            answer = self.ask_oracle()
            if answer == Answer.UNSATISFIABLE and self.stratum is not None:
                self.take_cores(self.stratum)
            elif answer == Answer.SATISFIABLE:
                self.take_model()
                if self.relaxation.waiting_weight:
                    self.reformulate()
                else:
                    self.lower_stratum()

    def ask_oracle(self) -> Answer:
        """Can the terms of the stratum all hold? Before the first model, it asks for any model."""
        if self.oracle.conflicts >= self.next_elimination:
            self.loader.eliminate_variables()
            self.next_elimination = ELIMINATION_BACKOFF * self.oracle.conflicts
        if self.stratum is None:
            return self.oracle.decide(CONFLICTS_A_CALL, [])
        self.objective.assume(self.stratum)
        return self.oracle.decide(CONFLICTS_A_CALL)

    def take_cores(self, stratum: int) -> None:
        self.harvest.gather()
        while self.harvest.next_core(stratum):
            self.minimiser.minimise()
            self.relaxation.set_aside()
            self.task.statistics["cores"] += 1

    def take_model(self) -> None:
        if self.instance.cost() < self.task.upper:
            self.task.offer(self.loader.model())

    def walk(self) -> None:
        """Look for a better model by local search, so that hardening bites. Each walk waits twice as long."""
        from solvers.local_search import improve

        budget = self.task.budget
        with budget.limited(WALK_SHARE * self.next_walk):
            improve(self.task, flips=int(self.next_walk))
        self.next_walk = 2 * budget.work

    def lower_stratum(self) -> None:
        """Admit the heaviest terms that were left out, and those of nearly their weight."""
        self.settle()
        if self.stratum is None and not self.solved:
            # Cliques across all weights are larger than those that each stratum has by itself.
            self.exclusions.reformulate(1)
            self.settle()
        if self.solved:
            return
        ratio = STRATUM_RATIOS[self.task.seed % len(STRATUM_RATIOS)]
        self.stratum = self.objective.heaviest_below(self.stratum) // ratio + 1
        self.exclusions.reformulate(self.stratum)
        self.settle()

    def reformulate(self) -> None:
        self.relaxation.relax()
        self.settle()

    def settle(self) -> None:
        """Pay for false terms and harden heavy ones, each of which may lead to more of the other."""
        self.relaxation.catch_up()
        while not self.solved and self.task.model is not None and self.objective.harden(int(self.task.upper)):
            self.relaxation.catch_up()
        if self.draft.committed:
            self.task.raise_lower(self.objective.lower)

    def finish(self) -> None:
        """Let this search write the certificate, to the optimum or the end of the budget."""
        self.draft.commit()
        self.advance()
        self.conclude()

    def conclude(self) -> None:
        self.relaxation.relax(exhaust=False)
        self.derivations.write_facts()
        self.proof.flush()
        self.draft.close()
        self.task.raise_lower(self.lower)


class MemberSearch(CoreSearch):
    """The search as the portfolio runs it, where other members walk and solve linear programs."""

    coverage = 0.0
    """Its refutations are of one stratum and one bound, so they say nothing of the whole."""
    efficacy = 1.0
    has_bound = True

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.draft.commit()
        self.next_walk = inf
        self.hardened_for = task.upper

    @property
    def stride(self) -> float:
        """About what the next core will weigh."""
        return 2 * (self.stratum or 1) - 1

    def advance(self) -> None:
        if self.task.upper < self.hardened_for:
            self.settle()
        super().advance()
        self.hardened_for = self.task.upper
