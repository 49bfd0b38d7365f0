"""Many calls of one incremental solver, as a command: `python benchmarks/resolving.py SOLVER USE INSTANCE`.

It prints the sum of all the answers' costs, on which the solvers must agree, and the CPU time of the calls.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from random import Random
from time import process_time
from typing import Any

from pysat.formula import WCNF

CALLS = 100


def solver_named(name: str) -> Callable[[Any], Any]:
    """`RC2Stratified` is no entrant: it hardens soft clauses, which a later clause can make wrong."""
    if name == "mscert":
        from solvers import Solver

        return Solver
    from pysat.examples.rc2 import RC2

    return partial(RC2, adapt=True, exhaust=True, minz=True) if name == "rc2-tuned" else partial(RC2)


def best_models(solver: Any, variables: int) -> Iterator[int]:
    return (solver.cost for _ in islice(solver.enumerate(), CALLS))


def rounds(solver: Any, variables: int) -> Iterator[int]:
    """Random clauses, hard and soft by turns, and the same for every solver."""
    rng = Random(1)
    for number in range(CALLS):
        if solver.compute() is None:
            return
        yield solver.cost
        chosen = rng.sample(range(1, variables + 1), min(variables, 2 if number % 2 else 4))
        solver.add_clause([rng.choice([-1, 1]) * variable for variable in chosen], 1 if number % 2 else None)


USES = {"enumerate": best_models, "rounds": rounds}


def main(name: str, use: str, path: str) -> int:
    formula, kind = WCNF(from_file=path), solver_named(name)
    start = process_time()
    with kind(formula) as solver:
        costs = list(USES[use](solver, formula.nv))
    print(f"c microseconds {int(1e6 * (process_time() - start))}\nc answers {len(costs)}\no {sum(costs)}")
    return 30


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
