"""The one table of engines. A new engine needs its own folder and a row here."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from functools import partial
from importlib import import_module
from math import inf
from types import ModuleType
from typing import NamedTuple

from solvers.shapes import suits_maxsatz, suits_minsatz
from solvers.task import Engine, Task

SLOW_TO_LOAD = 700_000
"""With so many literals, a model is better had before a prover's loading."""


class Jobs(Enum):
    """What an engine does with several jobs."""

    REFUSES = auto()
    RACES = auto()
    """They run with different seeds, and the first to finish writes the certificate."""
    SPLITS = auto()
    """They search different subtrees. The engine honours `Task.assumptions`."""
    ARRANGES = auto()
    """Its `run` takes `jobs`."""


class Row(NamedTuple):
    module: str
    """It has `run(task)`, and is imported only when needed: most runs use one engine of many."""
    jobs: Jobs
    builds: bool = True
    """Whether `ms-builder` offers it."""
    minsat: bool = True
    inequalities: bool = False
    least_format: int = 1
    shortcut: str | None = None
    """A module whose `attempt(task)` finishes very small tasks. `auto` tries it first."""
    prior: float = 0
    """Its weight in the portfolio, which lets the module's `Search(task)` `advance` in turns."""
    proves: bool = True
    """Or else it only finds models, and is for the portfolio alone."""
    suits: Callable[[Task], bool] | None = None
    """For a tree search with an `estimate`: where the portfolio should ask for that."""

    def load(self) -> ModuleType:
        return import_module(self.module)

    def objection(self, task: Task) -> str | None:
        """Why the engine cannot take the task, if it cannot."""
        if task.minsat and not self.minsat:
            return "is for MaxSAT; for MinSAT use auto, cores or minsatz"
        if task.formula.inequality_count and not self.inequalities:
            return "takes no inequalities; use auto"
        if task.proof is not None and task.proof.version < self.least_format:
            return f"needs format {self.least_format}"
        return None

    def run(self, task: Task, jobs: int = 1, **options: object) -> None:
        engine = partial(self.load().run, **options)
        if self.jobs is Jobs.ARRANGES:
            engine(task, jobs=jobs)
        elif jobs == 1:
            engine(task)
        elif self.jobs is Jobs.SPLITS:
            from solvers.parallel.split import run_split

            run_split(engine, task, jobs)
        else:
            from solvers.parallel.race import run_race

            run_race([engine], task, jobs)


# The portfolio's members join in this order, and it prefers the first tree search that suits.
ENGINES = {
    "auto": Row("solvers.portfolio", Jobs.ARRANGES, inequalities=True),
    "cores": Row("solvers.cores", Jobs.RACES, inequalities=True, prior=3),
    "local-search": Row("solvers.local_search", Jobs.REFUSES, inequalities=True, prior=1.5, proves=False),
    "lp": Row("solvers.lp", Jobs.RACES, inequalities=True, least_format=2, prior=5),
    "improvement": Row("solvers.improvement", Jobs.REFUSES, inequalities=True, prior=1, proves=False),
    "descent": Row("solvers.descent", Jobs.RACES, inequalities=True, least_format=2, prior=1.25),
    "maxcdcl": Row("solvers.maxcdcl", Jobs.RACES, inequalities=True, least_format=2, prior=6),
    "minsatz": Row("solvers.minsatz", Jobs.SPLITS, suits=suits_minsatz),
    "maxsatz": Row("solvers.maxsatz", Jobs.SPLITS, minsat=False, suits=suits_maxsatz),
    "textbook": Row("solvers.textbook.branch_and_bound", Jobs.REFUSES, builds=False),
    "backtracking": Row("solvers.textbook.backtracking", Jobs.REFUSES, builds=False),
    "derandomised": Row("solvers.textbook.derandomised", Jobs.REFUSES, builds=False),
    "random": Row("solvers.textbook.random_assignment", Jobs.REFUSES, builds=False),
}
CHOICES = {name: row for name, row in ENGINES.items() if row.proves}


def select(
    name: str, jobs: int = 1, table: Mapping[str, Row] = CHOICES, noun: str = "engine", **options: object
) -> Engine:
    """The engine of that name, with its `options`. It raises ValueError on a task that it cannot take."""
    if name not in table:
        raise ValueError(f"the {noun} must be one of {', '.join(table)}, not {name!r}")
    row = table[name]
    if jobs > 1 and row.jobs is Jobs.REFUSES:
        others = ", ".join(other for other in table if table[other].jobs is not Jobs.REFUSES)
        raise ValueError(f"the {noun} {name} runs as one job; {others} take more")
    shortcuts = [other for other in table.values() if other.shortcut] if name == "auto" else []

    def engine(task: Task) -> None:
        if objection := row.objection(task):
            raise ValueError(f"the {noun} {name} {objection}")
        for other in shortcuts:
            if not other.objection(task) and import_module(str(other.shortcut)).attempt(task):
                return
        if row.prior and task.formula.literal_count > SLOW_TO_LOAD:
            ENGINES["local-search"].load().offer_the_vote(task)
        if row.suits is not None and task.budget.seconds_left < inf:
            ENGINES["auto"].load().run_above_a_floor(task, row, jobs, **options)
        else:
            row.run(task, jobs, **options)

    return engine
