"""The variants of cycle resolution, and what precedes the search."""

from contextlib import suppress
from math import inf
from typing import NamedTuple

from solvers.local_search import improve
from solvers.maxsatz.residual import OutOfBudget
from solvers.maxsatz.search import Search
from solvers.rounds import Rounds
from solvers.task import Task


class Variant(NamedTuple):
    """Where cycle resolution is applied beyond rules 3 and 4."""

    longest_probe_cycle: int = 0
    """A failed literal's conflict is resolved if it closes a cycle of at most so many clauses."""
    likelier_sign_first: bool = False
    at_nodes: bool = False
    at_root: bool = False


VARIANTS = {
    "plain": Variant(),
    "c": Variant(longest_probe_cycle=3),
    "c+": Variant(longest_probe_cycle=3, likelier_sign_first=True),
    # The paper's leaves the probes alone. Ours gives them the cycles of four, which are all a lattice has.
    "c*": Variant(longest_probe_cycle=4, likelier_sign_first=True, at_nodes=True),
    "p": Variant(at_root=True),
    "pc": Variant(longest_probe_cycle=3, at_root=True),
}
DEFAULT = "c*"

FLIPS_PER_VARIABLE = 200
MOST_FLIPS = 1_000_000
# A search that is shorter than this needs no rounds, each of which loads the formula and bounds the root.
TRIAL_WORK = 200_000
TRIAL_WORK_PER_LITERAL = 60


def run(task: Task, variant: str = DEFAULT) -> None:
    """Solve the task by branch and bound."""
    settings = _settings(task, variant)

    def search(task: Task) -> None:
        if not task.solved and not task.budget.poll():
            with suppress(OutOfBudget):
                Search(task, settings).run()

    if task.assumptions:
        search(task)
        return
    improve(task, min(FLIPS_PER_VARIABLE * min(task.formula.variables, len(task.formula)), MOST_FLIPS))
    if task.solved or not Rounds.are_possible(task):
        search(task)
        return
    trial_work = max(TRIAL_WORK, TRIAL_WORK_PER_LITERAL * task.formula.literal_count)
    with Rounds(task) as rounds:
        if not rounds.try_briefly(search, trial_work) and not rounds.climb(search):
            rounds.finish(search)


def estimate(task: Task, probes: int) -> float:
    """The budget work that the search would take with the task's upper bound; `inf` if the budget ends first.

    It spends from the budget, and neither logs nor moves a bound.
    """
    settings = _settings(task, DEFAULT)
    try:
        return 0.0 if task.solved else Search(task, settings, estimating=True).estimate(probes)
    except OutOfBudget:
        return inf


def _settings(task: Task, variant: str) -> Variant:
    if task.minsat:
        raise ValueError("maxsatz solves MaxSAT only; for MinSAT use minsatz")
    if variant not in VARIANTS:
        raise ValueError(f"maxsatz has no variant {variant!r}; choose from {', '.join(VARIANTS)}")
    return VARIANTS[variant]
