"""A plain branch and bound that keeps the engines' contract, and engines that misbehave."""

import os
import signal
import time
from math import inf

from msformats.formula import HARD


def enumerate_all(task):
    """MaxSAT by a tree over the variables, pruned by the falsified clauses."""
    clauses = list(enumerate(task.formula, 1))
    proof = task.proof

    def refute(facts):
        falsified = [(id, weight) for id, (weight, literals) in clauses if all(-x in facts for x in literals)]
        cost = sum(inf if weight == HARD else weight for _, weight in falsified)
        free = [x for x in range(1, task.formula.variables + 1) if x not in facts and -x not in facts]
        task.statistics["nodes"] += 1
        if task.budget.spend(100_000):
            return False
        if not free and cost < task.upper:
            task.offer("".join("01"[x in facts] for x in range(1, task.formula.variables + 1)))
        if cost >= task.upper:
            if proof:
                hard = [id for id, weight in falsified if weight == HARD]
                proof.step(*(("unit", hard[0]) if hard else ("false", *(id for id, _ in falsified))), 0)
            return True
        ids = []
        for literal in (free[0], -free[0]):
            if proof:
                ids.append(proof.next_id)
                proof.step("assume", literal, 0)
            if not refute(facts | {literal}):
                return False
            if proof:
                proof.next_id = ids[-1]
                proof.adding("end", 1)
        if proof:
            proof.step("unit", *map(proof.cited, ids), 0)
        return True

    if refute(set(task.assumptions)):
        task.raise_lower(inf)


def until_stopped(task):
    while not task.budget.poll():
        time.sleep(0.005)


def in_workers(action):
    """An engine that does nothing in this process, and `action` in any other."""
    parent = os.getpid()
    return lambda task: None if os.getpid() == parent else action(task)


def die(_):
    os.kill(os.getpid(), signal.SIGKILL)
