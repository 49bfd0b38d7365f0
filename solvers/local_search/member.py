"""Local search in rounds. Each has a strategy and a start, and is a little longer than the one before."""

from collections.abc import Callable

from solvers.budget import Budget
from solvers.local_search.annealing import Annealing
from solvers.local_search.clauses import Clauses
from solvers.local_search.exchange import Exchange
from solvers.local_search.rota import Rota, Turn
from solvers.local_search.starts import decimate, vote
from solvers.local_search.strategy import Strategy
from solvers.local_search.tabu import Tabu
from solvers.local_search.walk import Walk
from solvers.local_search.weighting import Weighting
from solvers.task import Task

MOST_TABU_VARIABLES = 400
FIRST_ROUND_WORK = 500_000
FIRST_ROUND_WORK_A_LITERAL = 10
ROUND_GROWTH = 1.25

STRATEGIES: dict[str, Callable[[Walk, float], Strategy]] = {
    "exchange": lambda walk, _: Exchange(walk),
    "tabu": lambda walk, _: Tabu(walk),
    "annealing": lambda walk, work: Annealing(walk, work, 0.6, 0.1),
    "faint pressure": lambda walk, _: Weighting(walk, soft_step=0.01),
    "pressure": lambda walk, _: Weighting(walk, soft_step=0.05),
    "strong pressure": lambda walk, _: Weighting(walk, soft_step=1),
    "slow weighting": lambda walk, _: Weighting(walk, soft_step=0.1, cap=300),
    "weighting": lambda walk, _: Weighting(walk, soft_step=1, cap=12, samples=24),
    "long weighting": lambda walk, _: Weighting(walk, soft_step=1, cap=1000, samples=15),
}


def shares_for(clauses: Clauses) -> dict[str, float]:
    """The strategies that suit the clauses, the likeliest first, with the relative length of a round."""
    if clauses.is_covering():
        return {"exchange": 4, "pressure": 8, "strong pressure": 4}
    if clauses.hard_count == 0:
        tabu = {"tabu": 2.0} if clauses.variable_count <= MOST_TABU_VARIABLES else {}
        return tabu | {"annealing": 2, "weighting": 1}
    long_soft = clauses.size - clauses.first_long
    shares = {"annealing": 1.0, "slow weighting": 1} if long_soft > 4 * clauses.hard_count else {}
    shares |= {
        "pressure": 2,
        "long weighting": 1,
        "faint pressure": 1,
        "strong pressure": 1,
        "slow weighting": 1,
    }
    if long_soft == 0 and clauses.inequality_count == 0:
        shares["exchange"] = 0.5
    return shares


def offer_the_vote(task: Task) -> None:
    """Without a hard constraint, one pass over the clauses gives a fair model."""
    if task.model is None and task.is_unconstrained:
        task.offer(vote(task.formula, task.minsat))
        task.budget.spend(task.formula.literal_count)


def start(walk: Walk, budget: Budget, model: str | None) -> None:
    with budget.unlimited():
        if model is None:
            decimate(walk)
        else:
            walk.start_at(model)


class LocalSearch:
    """A member of the portfolio that only finds models."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.exhausted = False
        """No further work can find a better model."""
        self.walk: Walk | None = None
        self.rota = Rota({})
        self.round: tuple[Turn, Strategy] | None = None
        self.round_work = FIRST_ROUND_WORK + FIRST_ROUND_WORK_A_LITERAL * float(task.formula.literal_count)
        self.visited_cost: float | None = None
        """The cost of the last best model that a round has started from."""

    def advance(self) -> None:
        """Search until the budget ends, the task is solved or the search is `exhausted`."""
        task = self.task
        offer_the_vote(task)
        while not (self.exhausted or task.solved or task.budget.spend(0)):
            if self.walk is None or (self.round is None and self.walk.clauses.is_outdated(task.upper)):
                self.load()
            elif self.round is None:
                self.round = self.begin_round(self.walk)
            else:
                self.continue_round(self.walk, *self.round)

    def load(self) -> None:
        self.walk = None  # so that its memory is free for the next
        with self.task.budget.unlimited():
            clauses = Clauses(self.task)
        self.exhausted = clauses.exhausted
        if not self.exhausted:
            self.walk = Walk(self.task, clauses)
            self.rota = Rota(shares_for(clauses))
            self.visited_cost = None

    def begin_round(self, walk: Walk) -> tuple[Turn, Strategy]:
        """A best model is a start once. Other rounds start afresh."""
        task, name = self.task, self.rota.next()
        turn = Turn(name, self.round_work * self.rota.shares[name])
        model = None if self.visited_cost == task.upper else task.model
        self.visited_cost = task.upper
        start(walk, task.budget, model)
        return turn, STRATEGIES[turn.name](walk, turn.work)

    def continue_round(self, walk: Walk, turn: Turn, strategy: Strategy) -> None:
        walk.report()
        with turn.running(self.task):
            self.exhausted = strategy.run()
            walk.report()
        if turn.is_over:
            self.rota.record(turn)
            self.round_work *= ROUND_GROWTH
            # The weights that it has learnt are worth keeping while they bring better models.
            goes_on = (
                turn.improved and turn.name != "annealing" and not walk.clauses.is_outdated(self.task.upper)
            )
            self.round = (Turn(turn.name, turn.work), strategy) if goes_on else None


def improve(task: Task, flips: int) -> None:
    """Offer the task the best model seen in so many flips. The walk starts at the task's model, if any."""
    if task.solved or task.budget.poll():
        return
    with task.budget.unlimited():
        clauses = Clauses(task)
    if clauses.exhausted:
        return
    walk = Walk(task, clauses)
    start(walk, task.budget, task.model)
    small_and_soft = clauses.hard_count == 0 and clauses.variable_count <= MOST_TABU_VARIABLES
    STRATEGIES["tabu" if small_and_soft else "weighting"](walk, flips).run(flips)
    walk.report()
