"""`auto` keeps the paper's loop, and so the classic dialect, where a little work finishes it."""

from contextlib import suppress
from io import BytesIO

from msformats.proof import ProofWriter
from solvers.task import Task

MOST_MAXRES_CLAUSES = 300
MAXRES_WORK = 1_500_000


def attempt(task: Task) -> bool:
    """Try it on the side, and keep its classic certificate only if that is complete."""
    if task.proof is None or task.proof.flushed or len(task.formula) > MOST_MAXRES_CLAUSES:
        return False
    from msbuilder import maxres

    text = BytesIO()
    proof = ProofWriter(text, task.formula)
    trial = Task(task.formula, proof=proof, budget=task.budget, seed=task.seed)
    # Where the system will not hold the oracle's trace, the other engines can do without one.
    with task.budget.limited(MAXRES_WORK), suppress(OSError):
        maxres.run(trial)
    if not trial.solved:
        return False
    proof.flush()
    task.proof.restart(classic=True)
    task.proof.splice(text.getvalue())
    if trial.model is not None:
        task.offer(trial.model)
    task.raise_lower(trial.lower)
    task.statistics += trial.statistics
    return True
