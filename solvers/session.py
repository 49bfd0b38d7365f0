"""What `solve` and `build` do alike around an engine: load the instance, find the engine, close the proof."""

import warnings
from collections.abc import Callable
from importlib import import_module
from typing import IO, Any, Protocol

from msformats.formula import Formula
from msformats.proof import ProofWriter
from msformats.text import Source
from msformats.wcnf import from_pysat, read_instance
from solvers.budget import Budget
from solvers.task import Engine, Task

MAX_SEED = 2**63 - 1


class PysatFormula(Protocol):
    """A `pysat.formula.WCNF`, known by its shape so that PySAT need not be imported."""

    hard: Any
    soft: Any
    wght: Any


Instance = Source | Formula | PysatFormula


class StoppedEarly(Exception):
    """The budget ended before the input was read."""


def warn_caller(text: str) -> None:
    warnings.warn(text.replace(" warning:", "", 1), stacklevel=2)


class Session:
    """One run. Its budget starts at once, so reading counts; `task` is None until reading is over."""

    def __init__(
        self,
        *,
        minsat: bool = False,
        time_limit: float | None = None,
        jobs: int = 1,
        seed: int = 0,
        warn: Callable[[str], None] = warn_caller,
        on_model: Callable[[int], None] | None = None,
    ) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise ValueError(f"the time limit must be 0 seconds or more, not {time_limit}")
        if jobs < 1:
            raise ValueError(f"jobs must be 1 or more, not {jobs}")
        if not 0 <= seed <= MAX_SEED:
            raise ValueError(f"the seed must be from 0 to 2^63 - 1, not {seed}")
        self.minsat, self.jobs, self.seed = minsat, jobs, seed
        self.warn, self.on_model = warn, on_model
        self.budget = Budget(time_limit)
        self.task: Task | None = None

    def poll(self) -> None:
        """For readers, which cannot stop half way with a result."""
        if self.budget.poll():
            raise StoppedEarly

    def read(self, instance: Instance) -> Formula:
        if isinstance(instance, Formula):
            return instance
        if hasattr(instance, "wght"):
            return from_pysat(instance)
        if hasattr(instance, "adj"):
            raise TypeError("a graph needs `solve` with a problem: clique, independent-set or maxcut")
        return read_instance(instance, self.warn, self.poll)

    def start(self, formula: Formula, sink: IO[bytes] | None) -> Task:
        proof = None if sink is None else ProofWriter(sink, formula, self.minsat)
        self.task = task = Task(formula, self.minsat, proof, self.budget, self.seed)
        if (on_model := self.on_model) is not None:
            task.on_model = lambda cost, _: on_model(cost)
        return task

    def give_up(self, sink: IO[bytes] | None) -> Task:
        """A finished task that claims nothing, so that its certificate fits the unread instance."""
        task = self.start(Formula(), sink)
        task.remarks.append("stopped before the input was read")
        close_proof(task)
        return task

    def describe(self) -> str:
        """For the progress line."""
        if (task := self.task) is None:
            return "reading"
        words = f"bounds {min(task.lower, task.upper)} to {task.upper}"
        if task.proof is not None and task.proof.flushed:
            words += f", proof {task.proof.flushed / 1e6:.0f} MB"
        return words


def engine_in(module: str) -> Callable[..., None]:
    """The `run` of a module, which is imported only now: most runs need one engine of many."""
    run: Callable[..., None] = import_module(module).run
    return run


def run_on_cores(engine: Engine, task: Task, jobs: int) -> None:
    """Run a branch-and-bound engine, split if there are several jobs."""
    if jobs == 1:
        engine(task)
    else:
        from solvers.parallel.split import run_split

        run_split(engine, task, jobs)


def race_on_cores(engine: Engine, task: Task, jobs: int) -> None:
    """Run an engine that cannot be split: several jobs race with different seeds."""
    if jobs == 1:
        engine(task)
    else:
        from solvers.parallel.race import run_race

        run_race([engine], task, jobs)


def close_proof(task: Task) -> None:
    if task.proof is not None:
        for line in task.closing_lines():
            task.proof.line(line)
        task.proof.flush()
