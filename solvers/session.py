"""The settings of one run of `solve` or `build`, which goes one way: read, search, close."""

import warnings
from collections.abc import Callable
from math import inf
from operator import index
from typing import IO, SupportsIndex

from msformats.digest import digest_comment
from msformats.formula import Formula
from msformats.proof import ProofWriter
from solvers.budget import Budget
from solvers.task import Task

MAX_SEED = 2**63 - 1
FORMATS = (1, 2)
NEWEST_FORMAT = 2


class StoppedEarly(Exception):
    """The budget ended before the input was read."""


def warn_caller(text: str) -> None:
    warnings.warn(text.replace(" warning:", "", 1), stacklevel=2)


def checked_seed(seed: SupportsIndex) -> int:
    if not 0 <= index(seed) <= MAX_SEED:
        raise ValueError(f"the seed must be from 0 to 2^63 - 1, not {seed}")
    return index(seed)


class Session:
    """One run. Its budget starts at once, so reading counts; `task` is None until reading is over."""

    def __init__(
        self,
        *,
        minsat: bool = False,
        time_limit: float | None = None,
        jobs: int = 1,
        seed: int = 0,
        format: int = NEWEST_FORMAT,
        warn: Callable[[str], None] = warn_caller,
        on_model: Callable[[int], None] | None = None,
    ) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise ValueError(f"the time limit must be 0 seconds or more, not {time_limit}")
        if jobs < 1:
            raise ValueError(f"jobs must be 1 or more, not {jobs}")
        if format not in FORMATS:
            raise ValueError(f"the format must be 1 or 2, not {format}")
        self.minsat, self.jobs, self.seed, self.format = minsat, index(jobs), checked_seed(seed), int(format)
        self.warn, self.on_model = warn, on_model
        self.budget = Budget(time_limit)
        self.task: Task | None = None

    def poll(self) -> None:
        """For readers, which cannot stop half way with a result."""
        if self.budget.poll():
            raise StoppedEarly

    def start(self, formula: Formula, sink: IO[bytes] | None) -> Task:
        if self.minsat and formula.is_opb:
            raise ValueError("MinSAT is not for OPB, which states its own objective")
        if sink is not None and formula.inequality_count and self.format == 1:
            raise ValueError("an instance with inequalities needs a certificate of format 2")
        proof = None if sink is None else ProofWriter(sink, formula, self.minsat, version=self.format)
        if proof is not None and (len(formula) or formula.inequality_count):
            proof.line(digest_comment(formula))
        self.task = task = Task(formula, self.minsat, proof, self.budget, self.seed)
        if (on_model := self.on_model) is not None:
            task.on_model = lambda cost, _: on_model(formula.value(cost))
        return task

    def give_up(self, sink: IO[bytes] | None) -> Task:
        """A finished task that claims nothing, so that its certificate fits the unread instance."""
        task = self.start(Formula(), sink)
        task.remarks.append("stopped before the input was read")
        task.close()
        return task

    def describe(self) -> str:
        """For the progress line."""
        if (task := self.task) is None:
            return "reading"
        result = task.result(task.hoped_lower)
        words = f"bounds {result.lower} to {result.upper}"
        if 0 < (gap := result.upper - result.lower) < inf:
            words += f", gap {gap} ({100 * gap / max(abs(result.lower), abs(result.upper)):.3g}%)"
        if task.proof is not None and task.proof.flushed:
            words += f", proof {task.proof.flushed / 1e6:.0f} MB"
        return words
