"""Cuts the top of a search tree into cubes, large ones for the start and small ones for the finish.

This is guided self-scheduling (Polychronopoulos and Kuck, 1987): each cube gets a fixed fraction of the
work that is left, so the workers finish together although the cubes are few. Few is better: each cube pays
an engine's start, and loses what the engine would have inferred on the way down to it.
"""

import heapq

from solvers.parallel.lookahead import Lookahead
from solvers.task import Task

Cube = tuple[int, ...]

TURNS_PER_JOB = 1.4
"""A cube may hold one part in `TURNS_PER_JOB · jobs` of the work that is left."""

LAST_TURNS_PER_JOB = 24
"""A cube with less than one part in `LAST_TURNS_PER_JOB · jobs` of all the work is never split."""

MAX_CUBES_PER_JOB = 100


def choose_cubes(task: Task, jobs: int, last_turns: int = LAST_TURNS_PER_JOB) -> list[Cube]:
    """The leaves of a binary tree of decisions, by falling estimate of their share of the search."""
    lookahead = Lookahead(task.formula, task.minsat)
    cubes: list[Cube] = []
    undecided: list[tuple[float, Cube]] = [(-1.0, ())]
    work_left = 1.0
    while undecided:
        negated_share, cube = heapq.heappop(undecided)
        share = -negated_share
        literal, fraction = 0, 0.0
        if (
            share * jobs > max(work_left / TURNS_PER_JOB, 1 / last_turns)
            and len(cubes) + len(undecided) < MAX_CUBES_PER_JOB * jobs
            and not task.budget.spend(task.formula.literal_count)
        ):
            literal, fraction = lookahead.branch(cube)
        if literal:
            heapq.heappush(undecided, (-share * fraction, (*cube, literal)))
            heapq.heappush(undecided, (-share * (1 - fraction), (*cube, -literal)))
        else:
            cubes.append(cube)
            work_left -= share
    return cubes
