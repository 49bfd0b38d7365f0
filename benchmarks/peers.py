"""Other people's solvers as commands: `python benchmarks/peers.py SOLVER INSTANCE`.

Each prints what the MaxSAT Evaluation expects. A race times this whole process, so it reads with
PySAT's compiled parser, imports only the solver asked for, and uses nothing of this project.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

Answer = tuple[int, list[int]] | None
"""The cost that the solver claims and its model, or None for unsatisfiable."""


def rc2(formula: Any) -> Answer:
    """RC2 as it entered the Evaluation of 2018 (configuration B)."""
    from pysat.examples.rc2 import RC2, RC2Stratified

    kind = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    solver = kind(formula, solver="g3", adapt=True, exhaust=True, minz=True)
    model = solver.compute()
    return None if model is None else (solver.cost, model)


def uwrmaxsat(formula: Any) -> Answer:
    """The solver behind `UWrMaxSATCompetition`, without that wrapper's copies of every clause."""
    from hermax.core.ipamir_solver_interface import SolveStatus
    from hermax.core.urmaxsat_comp_py import UWrMaxSAT

    solver = UWrMaxSAT()
    for _ in range(formula.nv + 1):
        solver.newVar()
    for clause in formula.hard:
        solver.addClause(clause, None)
    # It crashes without a soft clause, so it then gets one that costs nothing, as in the wrapper.
    for clause, weight in merged_soft_clauses(formula) or [([formula.nv + 1], 1)]:
        solver.addClause(clause, weight)
    status = SolveStatus(solver.solve())
    if status == SolveStatus.UNSAT:
        return None
    if status != SolveStatus.OPTIMUM:
        sys.exit(f"UWrMaxSat ended with {status.name}")
    model = [variable for variable in range(1, formula.nv + 1) if solver.getValue(variable)]
    return solver.getCost() if formula.soft else 0, model


def wrapped(name: str, formula: Any) -> Answer:
    """Any other solver of hermax, called as its manual says."""
    import hermax.core

    solver = getattr(hermax.core, name)(formula)
    if solver.solve(raise_on_abnormal=True):
        return solver.get_cost(), solver.get_model()
    return None


def merged_soft_clauses(formula: Any) -> list[tuple[list[int], int]]:
    """In hermax's incremental interface a second soft unit replaces the first, so equal ones are summed."""
    units: dict[int, int] = {}
    longer = []
    for clause, weight in zip(formula.soft, formula.wght, strict=True):
        if len(clause) == 1:
            units[clause[0]] = units.get(clause[0], 0) + weight
        else:
            longer.append((clause, weight))
    return [([literal], weight) for literal, weight in units.items()] + longer


SOLVERS: dict[str, Callable[[Any], Answer]] = {
    "rc2": rc2,
    "uwrmaxsat": uwrmaxsat,
    "evalmaxsat": partial(wrapped, "EvalMaxSATLatestReentrant"),
    "wmaxcdcl": partial(wrapped, "WMaxCDCLReentrant"),
}


def read(path: str) -> Any:
    from pysat.formula import CNF, WCNF, FileObject

    with FileObject(path, mode="r", compression="use_ext") as file:
        first: list[str] = next(
            (words for line in file.fp if (words := line.split()) and words[0][0] != "c"), []
        )
    if first[:2] == ["p", "cnf"]:
        return CNF(from_file=path).weighted()
    return WCNF(from_file=path)


def drop_constant_clauses(formula: Any) -> int:
    """Remove the empty and weightless soft clauses, which the solvers refuse, and return their cost."""
    if all(formula.soft) and all(formula.wght):
        return 0
    pairs = list(zip(formula.soft, formula.wght, strict=True))
    formula.soft = [clause for clause, weight in pairs if clause and weight]
    formula.wght = [weight for clause, weight in pairs if clause and weight]
    return sum(weight for clause, weight in pairs if not clause)


def main(arguments: list[str]) -> int:
    if len(arguments) != 2 or arguments[0] not in SOLVERS:
        print(f"usage: peers.py {'|'.join(SOLVERS)} INSTANCE", file=sys.stderr)
        return 2
    formula = read(arguments[1])
    bits = ["0"] * formula.nv
    constant = drop_constant_clauses(formula)
    answer = SOLVERS[arguments[0]](formula) if all(formula.hard) else None
    if answer is None:
        print("s UNSATISFIABLE")
        return 20
    cost, model = answer
    for literal in model:
        if 0 < literal <= len(bits):
            bits[literal - 1] = "1"
    print(f"o {cost + constant}\ns OPTIMUM FOUND\nv {''.join(bits)}")
    return 30


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
