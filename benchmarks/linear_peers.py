"""Solvers of 0-1 programs as commands: `python -m benchmarks.linear_peers SOLVER INSTANCE`.

The instance is a MaxSAT formula or linear OPB. As in `peers.py`, the output is the Evaluation's, and nothing
of this project's packages is used. Each solver gets one thread.
"""

import re
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path

from benchmarks import peers

Terms = dict[int, int]
"""The coefficient of each variable, counted from 0."""


@dataclass
class Program:
    """Minimise the objective plus the offset. A maximum is kept negated, with `sign` -1."""

    variables: int = 0
    clauses: list[list[int]] = field(default_factory=list)
    rows: list[tuple[Terms, int]] = field(default_factory=list)
    """Each is at least its degree."""
    objective: Terms = field(default_factory=dict)
    offset: int = 0
    sign: int = 1

    def all_rows(self) -> list[tuple[Terms, int]]:
        sums = (over_variables([(1, literal) for literal in clause]) for clause in self.clauses)
        return self.rows + [(terms, 1 - constant) for terms, constant in sums]

    def value(self, solution: list[bool]) -> int:
        return self.sign * (
            self.offset + sum(c for variable, c in self.objective.items() if solution[variable])
        )


def over_variables(weighted_literals: list[tuple[int, int]]) -> tuple[Terms, int]:
    """The same sum as terms and a constant, since ¬x is 1 − x."""
    terms: Counter[int] = Counter()
    for coefficient, literal in weighted_literals:
        terms[abs(literal) - 1] += coefficient if literal > 0 else -coefficient
    constant = sum(coefficient for coefficient, literal in weighted_literals if literal < 0)
    return {variable: c for variable, c in terms.items() if c}, constant


def from_maxsat(path: str) -> Program:
    """A soft clause that is no unit gets a variable that excuses it."""
    formula = peers.read(path)
    constant = peers.drop_constant_clauses(formula)
    program, costs = Program(formula.nv, formula.hard), []
    for clause, weight in zip(formula.soft, formula.wght, strict=True):
        if len(clause) == 1:
            costs.append((weight, -clause[0]))
        else:
            program.variables += 1
            program.clauses.append([*clause, program.variables])
            costs.append((weight, program.variables))
    program.objective, program.offset = over_variables(costs)
    program.offset += constant
    return program


def from_opb(text: str) -> Program:
    program = Program()
    for statement in re.sub(r"(?m)^\s*\*.*", "", text).split(";")[:-1]:
        left, *relation = re.split(r"(>=|<=|=)", statement)
        found = re.findall(r"([+-]?\d+)\s*(~?)x(\d+)", left)
        if len(found) != len(re.findall(r"x\d", left)):
            sys.exit("only linear OPB is read")
        literals = [(int(c), -int(x) if negated else int(x)) for c, negated, x in found]
        program.variables = max([program.variables, *(abs(literal) for _, literal in literals)])
        signs = (
            {">=": [1], "<=": [-1], "=": [1, -1]}[relation[0]] if relation else [-1 if "max:" in left else 1]
        )
        for sign in signs:
            terms, constant = over_variables([(sign * c, literal) for c, literal in literals])
            if relation:
                program.rows.append((terms, sign * int(relation[1]) - constant))
            else:
                program.objective, program.offset, program.sign = terms, constant, sign
    return program


def cp_sat(program: Program) -> list[bool] | None:
    from ortools.sat.python import cp_model

    # Filling the message directly spares it a Python object for each literal.
    model = cp_model.CpModel()
    for _ in range(program.variables):
        model.proto.variables.add().domain.extend([0, 1])
    for clause in program.clauses:
        model.proto.constraints.add().bool_or.literals.extend([x - 1 if x > 0 else x for x in clause])
    for terms, degree in program.rows:
        row = model.proto.constraints.add().linear
        row.vars.extend(list(terms))
        row.coeffs.extend(list(terms.values()))
        row.domain.extend([degree, cp_model.INT_MAX])
    if program.objective:
        model.proto.objective.vars.extend(list(program.objective))
        model.proto.objective.coeffs.extend(list(program.objective.values()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        give_up(solver.status_name(status))
    return [*map(bool, solver.response_proto.solution)] if status == cp_model.OPTIMAL else None


def highs(program: Program) -> list[bool] | None:
    import highspy

    rows, solver, lp = program.all_rows(), highspy.Highs(), highspy.HighsLp()
    for option, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, setting)
    # It calls a program without variables empty, whatever its rows say.
    lp.num_col_ = columns = max(program.variables, 1)
    lp.num_row_ = len(rows)
    lp.col_cost_ = [float(program.objective.get(variable, 0)) for variable in range(columns)]
    lp.col_lower_, lp.col_upper_ = [0.0] * columns, [1.0] * columns
    lp.integrality_ = [highspy.HighsVarType.kInteger] * columns
    lp.row_lower_, lp.row_upper_ = [float(degree) for _, degree in rows], [highspy.kHighsInf] * len(rows)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = [0, *accumulate(len(terms) for terms, _ in rows)]
    lp.a_matrix_.index_ = [variable for terms, _ in rows for variable in terms]
    lp.a_matrix_.value_ = [float(c) for terms, _ in rows for c in terms.values()]
    solver.passModel(lp)
    solver.run()
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return None
    if status != highspy.HighsModelStatus.kOptimal:
        give_up(solver.modelStatusToString(status))
    return [value > 0.5 for value in solver.getSolution().col_value]


def exact(program: Program) -> list[bool] | None:
    from exact import Exact

    solver, names = Exact([("verbosity", "0")]), [f"x{variable}" for variable in range(program.variables)]
    for name in names:
        solver.addVariable(name, 0, 1)
    for terms, degree in program.all_rows():
        solver.addConstraint([(c, names[variable]) for variable, c in terms.items()], True, degree)
    solver.setObjective([(c, names[variable]) for variable, c in program.objective.items()])
    solver.runFull(optimize=True)
    return [*map(bool, solver.getLastSolutionFor(names))] if solver.hasSolution() else None


SOLVERS: dict[str, Callable[[Program], list[bool] | None]] = {
    "cp-sat": cp_sat,
    "highs": highs,
    "exact": exact,
}


def give_up(reason: str) -> None:
    """A solver that cannot take an instance, as with very large weights, has not solved it."""
    print(f"c {reason}\ns UNKNOWN")
    sys.exit(0)


def read(path: str) -> Program:
    with open(path, "rb") as file:
        is_opb = re.match(rb"\s*(\*|min:|max:|[+-]?\d+\s*~?x)", file.read(100))
    return from_opb(Path(path).read_text()) if is_opb else from_maxsat(path)


def main(arguments: list[str]) -> int:
    if len(arguments) != 2 or arguments[0] not in SOLVERS:
        print(f"usage: linear_peers.py {'|'.join(SOLVERS)} INSTANCE", file=sys.stderr)
        return 2
    program = read(arguments[1])
    solution = SOLVERS[arguments[0]](program)
    if solution is None:
        print("s UNSATISFIABLE")
        return 20
    print(f"o {program.value(solution)}\ns OPTIMUM FOUND")
    return 30


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
