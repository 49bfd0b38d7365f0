"""Seeded small instances, brute force, and a way to run an engine under the checker.

An instance here is a plain list of (weight, literals), so that brute force shares no code with the engines.
"""

import io
import random
from math import inf

import mschecker
from msformats.formula import HARD, Formula
from msformats.proof import ProofWriter
from solvers.task import Task


def random_clauses(seed, max_variables=7, max_clauses=24):
    """Weighted or not, with hard, empty and tautological clauses, repeats, zero and huge weights."""
    rng = random.Random(seed)
    variables = rng.randint(1, max_variables)
    count = rng.randint(0, max_clauses)
    hard_share = rng.choice([0, 0, 0.15, 0.3, 0.6])
    heaviest = rng.choice([1, 1, 3, 10, 1000, 2**63 // (count + 1)])
    lengths = rng.choice([[1, 2], [2], [1, 2, 2, 3], [2, 3], [3], [1, 1, 2, 3, 4, 5]])
    clauses = []
    for _ in range(count):
        length = 0 if rng.random() < 0.01 else rng.choice(lengths)
        literals = [rng.choice([-1, 1]) * rng.randint(1, variables) for _ in range(length)]
        weight = 0 if rng.random() < 0.02 else rng.randint(1, heaviest)
        clauses.append((HARD if rng.random() < hard_share else weight, literals))
    return clauses


def brute_force(clauses, minsat=False):
    """The least cost over all assignments, or inf."""
    variables = max((abs(literal) for _, literals in clauses for literal in literals), default=0)
    masks = [
        (
            weight,
            sum({1 << (x - 1) for x in literals if x > 0}),
            sum({1 << (-x - 1) for x in literals if x < 0}),
        )
        for weight, literals in clauses
    ]
    best = inf
    for assignment in range(1 << variables):
        cost = 0
        for weight, positive, negative in masks:
            satisfied = bool(assignment & positive or ~assignment & negative)
            if weight == HARD:
                cost += 0 if satisfied else inf
            elif satisfied == minsat:
                cost += weight
            if cost >= best:
                break
        best = min(best, cost)
    return best


def wcnf_text(clauses):
    return "".join(
        " ".join(map(str, ["h" if weight == HARD else weight, *literals, 0])) + "\n"
        for weight, literals in clauses
    )


def run_logged(engine, clauses, minsat=False, version=2, **task_fields):
    """Run an engine, and return its task and its whole certificate."""
    formula, sink = Formula(clauses), io.BytesIO()
    task = Task(formula, minsat, ProofWriter(sink, formula, minsat, version=version), **task_fields)
    engine(task)
    task.close()
    return task, sink.getvalue()


def certify(engine, clauses, minsat=False, reference=False, **task_fields):
    """Run an engine, and return its task once the checker has confirmed exactly the task's bounds."""
    task, certificate = run_logged(engine, clauses, minsat, **task_fields)
    instance = wcnf_text(clauses)
    verdict = mschecker.check(
        io.BytesIO(instance.encode()), io.BytesIO(certificate), minsat=minsat, reference=reference
    )
    claimed = task.result()
    assert (verdict.status, verdict.lower, verdict.upper) == (claimed.status, claimed.lower, claimed.upper), (
        f"{verdict}\n{instance[:3000]}\n{certificate.decode()[:6000]}"
    )
    return task
