"""Keeps the time limit for a search that holds Python objects for each clause.

With millions of clauses, one pass of the cycle collector takes over a second, and so does freeing them.
Neither looks at the budget.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from solvers.task import Task

MANY_LITERALS = 500_000
# Freeing takes at most about this share of the time that building took, and this long for a literal.
FREEING_SHARE = 0.25
FREEING_SECONDS_A_LITERAL = 3.5e-7


@contextmanager
def large_heap(task: Task) -> Iterator[None]:
    """On a large formula, pause the collector, and end the budget in time to free what the block has built.

    The block must make few reference cycles, and must have dropped its objects when it ends.
    """
    if task.formula.literal_count < MANY_LITERALS:
        yield
        return
    budget, was_collecting = task.budget, gc.isenabled()
    on_poll, seconds_at_start = budget.on_poll, budget.seconds_left
    longest_freeing = FREEING_SECONDS_A_LITERAL * task.formula.literal_count

    def leave_time_to_free() -> None:
        if on_poll is not None:
            on_poll()
        left = budget.seconds_left
        if left < longest_freeing and left < FREEING_SHARE * (seconds_at_start - left):
            budget.stop()

    budget.on_poll = leave_time_to_free
    gc.disable()
    try:
        yield
    finally:
        budget.on_poll = on_poll
        if was_collecting:
            gc.enable()
