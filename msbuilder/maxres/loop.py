"""The main loop of MS-Builder (Py, Cherif and Habet, SAT 2021)."""

from contextlib import ExitStack, suppress

from msbuilder.maxres.adaptation import adapt
from msbuilder.maxres.classes import classify
from msbuilder.maxres.current import CurrentFormula
from msbuilder.maxres.limits import Explosion, OutOfBudget
from msbuilder.maxres.refuter import Refuter
from solvers.heap import large_heap
from solvers.task import Task


def run(task: Task) -> None:
    """Write a classic certificate. The proof must not have been flushed, for its header has to go."""
    if task.minsat:
        raise ValueError("the engine maxres is for MaxSAT only")
    if task.proof is not None and not task.proof.classic:
        task.proof.restart(classic=True)
    try:
        with large_heap(task), suppress(OutOfBudget), ExitStack() as resources:
            _refute_until_satisfiable(task, resources)
    except Explosion as cause:
        task.remarks.append(f"maxres stopped because {cause}; the engine cores has no such limit")


def _refute_until_satisfiable(task: Task, resources: ExitStack) -> None:
    formula = CurrentFormula(task)
    refuter = Refuter(task, formula, resources)
    while refutation := refuter.next_refutation():
        kind = classify(refutation)
        adapted = adapt(refutation, kind, task.budget)
        task.statistics.update(["refutations", kind.replace(" ", "-")])
        formula.apply(adapted, title=f"refutation {task.statistics['refutations']}: {kind}")
