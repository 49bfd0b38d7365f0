"""Rounds at the root: solve the program, find rows that its point violates, and take them."""

from dataclasses import dataclass

from solvers.lp.bound import LinearBound
from solvers.lp.cliques import Cliques
from solvers.lp.core_rows import CoreRows
from solvers.lp.parity import Parity
from solvers.lp.program import Program
from solvers.lp.rounding import Rounding
from solvers.lp.rows import Rows
from solvers.lp.simplex.dual import Outcome
from solvers.objective.search import CeilingSearch

LEAST_ROWS_A_ROUND = 300
# With so many new cliques, binary clauses wait: most of them are parts of cliques.
CLIQUES_WITHOUT_PAIRS = 30
ZERO_HALF_CUTS = 100
GOMORY_CUTS = 30
CORES = 100
CORE_WORK = 3_000_000
CORE_SHARE = 0.25  # of the rounds' work
# A long cut slows every pivot. It may have this many literals, or twice as many as the usual row.
SHORT_CUT = 50
PATIENCE = 8
SPARE_ROWS = 500

# The rounds end when the bound has not closed this share of the gap for so many rounds, or so much work.
LEAST_GAIN = 0.02
MOST_IDLE_ROUNDS = 4
MOST_IDLE_WORK = 50_000_000


@dataclass
class Progress:
    start: int
    cost: float
    gained_at: int
    idle_rounds: int = 0


class Cutting:
    def __init__(self, search: CeilingSearch, rows: Rows, program: Program, bound: LinearBound) -> None:
        self.search, self.budget, self.program, self.bound = search, search.task.budget, program, bound
        self.cliques = Cliques(program)
        self.rounding = Rounding(program)
        self.parity = Parity(self.rounding)
        self.cores: CoreRows | None = CoreRows(search.objective, rows, search.take_model)
        self.core_credit = 0.0
        self.work = 0
        """That of the rounds alone: the budget also counts the turns of a portfolio's other members."""
        self.widely = False
        """Whether a point has satisfied all the instance's rows. Cliques may then bring in any variable."""
        self.progress: Progress | None = None

    @property
    def has_gained_nothing(self) -> bool:
        """Whether many rows have left the bound where it was without any."""
        return (
            self.program.row_count > LEAST_ROWS_A_ROUND
            and self.program.cost < self.search.objective.lower + 1
        )

    def do_round(self) -> bool:
        """Tell whether another should follow."""
        start = self.budget.work
        goes_on = self.solve_and_separate()
        self.work += self.budget.work - start
        self.core_credit += CORE_SHARE * (self.budget.work - start)
        return goes_on

    def solve_and_separate(self) -> bool:
        self.bound.solve_root()
        if self.search.solved or self.program.outcome == Outcome.UNFINISHED:
            return True
        if self.program.outcome == Outcome.OPTIMAL and not self.has_stalled() and self.take_rows():
            return True
        self.cliques.cover_pairs()
        self.cliques.forget()
        self.progress = None
        return False

    def has_stalled(self) -> bool:
        cost, work = self.program.cost, self.work
        progress = self.progress = self.progress or Progress(work, cost, work)
        if cost - progress.cost > LEAST_GAIN * (min(self.search.task.upper, 2 * cost + 1) - cost):
            progress.cost, progress.gained_at, progress.idle_rounds = cost, work, 0
        patience = MOST_IDLE_WORK + progress.gained_at - progress.start
        return progress.idle_rounds > MOST_IDLE_ROUNDS or work - progress.gained_at > patience

    def take_rows(self) -> bool:
        """Clauses and cliques come first. Cuts follow once the point satisfies all of those."""
        program = self.program
        most = max(LEAST_ROWS_A_ROUND, program.row_count // 2)
        if program.row_count > 2 * program.kernel_size + SPARE_ROWS:
            program.drop_idle(PATIENCE)
        cliques = self.cliques.separate(most, self.widely)
        if self.search.solved or program.take_violated(most, with_pairs=cliques < CLIQUES_WITHOUT_PAIRS):
            return True
        if not self.widely:
            self.widely = True
            self.rounding.longest = max(SHORT_CUT, 2 * program.entry_count // (program.row_count + 1))
            return True
        assert self.progress is not None
        self.progress.idle_rounds += 1
        cuts = self.parity.separate(ZERO_HALF_CUTS)
        cuts += self.rounding.separate_knapsacks()
        cuts += self.rounding.separate_gomory(GOMORY_CUTS)
        if self.progress.idle_rounds == MOST_IDLE_ROUNDS or not cuts:
            self.separate_cores()
        return self.search.solved or program.take_violated(most, with_pairs=True)

    def separate_cores(self) -> None:
        """They take a search, so they are sought only for as long as that finds some."""
        if self.cores is not None and self.core_credit > 0:
            self.bound.enabled, start = False, self.budget.work
            with self.budget.limited(CORE_WORK):
                if not self.cores.separate(CORES, 2 * self.rounding.longest):
                    self.cores = None
            self.bound.enabled = True
            self.core_credit -= self.budget.work - start
