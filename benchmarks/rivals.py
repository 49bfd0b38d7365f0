"""Other people's solvers as entrants of the races, and the option that names them."""

import re
import sys
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click

from benchmarks.process import Workspace, executable
from benchmarks.programs import Program, answer, outcome
from benchmarks.runs import UNSATISFIABLE, Run
from msformats.formula import HARD, Formula
from msformats.wcnf import read_instance, write_instance

PYTHON_PEERS = {
    "RC2": ("peers", "pysat"),
    "UWrMaxSat": ("peers", "hermax"),
    "CP-SAT": ("linear_peers", "ortools"),
    "HiGHS": ("linear_peers", "highspy"),
    "Exact": ("linear_peers", "exact"),
}
"""The module that runs each, and the package that it needs."""

NATIVE_FLAGS = {
    "EvalMaxSAT": [],
    "SPB-MaxSAT-c": [],
    "UWrMaxSat": ["-v0", "-no-sat", "-no-bin", "-m", "-bm"],
    "WMaxCDCL": [],
}
"""The flags with which each entered the Evaluation."""

# The checkout goes last on the path, and only the peer's own process gets it.
RUN_MODULE = "import sys; sys.path.append({root!r}); import {module} as m; sys.exit(m.main(sys.argv[1:]))"


def peer_option(*default: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """`--peer`, which gives the suite a list of programs as `peers`."""

    def parse(_: click.Context, __: click.Parameter, names: tuple[str, ...]) -> list[Program]:
        return [peer(name) for name in dict.fromkeys(names) if name != "none"]

    return click.option(
        "--peer",
        "peers",
        multiple=True,
        default=default,
        callback=parse,
        metavar="NAME[=PATH]",
        help=f"{', '.join(PYTHON_PEERS)} or none; with the path of its program, {', '.join(NATIVE_FLAGS)}.",
    )


def peer(spelled: str) -> Program:
    name, has_path, path = spelled.partition("=")
    known = NATIVE_FLAGS if has_path else PYTHON_PEERS
    if name not in known:
        raise click.BadParameter(
            f"{'with' if has_path else 'without'} a path, choose from {', '.join(known)}"
        )
    return native_peer(name, Path(path).absolute()) if has_path else python_peer(name)


def python_peer(name: str) -> Program:
    module, package = PYTHON_PEERS[name]
    if find_spec(package) is None:
        raise click.UsageError(f"{name} needs {package}: pip install 'mscert[bench]'")
    code = RUN_MODULE.format(root=str(Path(__file__).resolve().parents[1]), module=f"benchmarks.{module}")
    command = (sys.executable, "-P", "-c", code, name.lower())
    return Program(name, lambda workspace, path: answer(workspace.run(*command, path)), ours=False)


def native_peer(name: str, binary: Path) -> Program:
    """An entry of the Evaluations since 2022. Their exit codes vary, so only the lines count.

    Its cost is that of the model which it prints, at the latest after SIGTERM.
    """
    command = executable(str(binary), f"give the path of {name}")

    def measure(workspace: Workspace, instance: Path) -> Run:
        formula = read_instance(instance)
        process = workspace.run(command, *NATIVE_FLAGS[name], _without_header(instance, formula))
        printed = process.stdout.read_text(errors="replace")
        verdicts = re.findall(r"^s (.*?) *$", printed, re.MULTILINE)
        models = re.findall(r"^v *([01]*) *$", printed, re.MULTILINE)
        cost = formula.cost(models[-1].ljust(formula.variables, "0")) if models else None
        upper = None if cost is None else Decimal(cost)
        value = (
            UNSATISFIABLE if "UNSATISFIABLE" in verdicts else upper if "OPTIMUM FOUND" in verdicts else None
        )
        if models and upper is None:
            process = replace(process, complaint="its model breaks a hard clause")
        normal_exit = value is not None or (bool(verdicts) and "OPTIMUM FOUND" not in verdicts)
        return replace(outcome(process, value, normal_exit), upper=upper)

    return Program(name, measure, ours=False)


def _without_header(instance: Path, formula: Formula) -> Path:
    """The instance in the format of 2022, named as one."""
    rewritten = instance.with_name("headless.wcnf")
    with instance.open("rb") as lines:
        has_header = any(line.lstrip().startswith(b"p") for line in lines)
    if has_header:
        with rewritten.open("wb") as sink:
            write_instance(formula, sink)
    else:
        rewritten.hardlink_to(instance)
    return rewritten


def maxsatz_2013(binary: Path) -> Program:
    """The C original. It appends to a file in its working folder, and `-l` makes it need no other program."""
    command = executable(str(binary), "give the path of MaxSatz 2013")

    def measure(workspace: Workspace, instance: Path) -> Run:
        process = workspace.run(command, _with_header(instance).name, "-l")
        printed = process.stdout.read_text(errors="replace")
        costs = re.findall(r"^(?:o|c Optimal Solution.*=) *(\d+)", printed, re.MULTILINE)
        finished = costs and "s OPTIMUM FOUND" in printed
        return outcome(process, Decimal(costs[-1]) if finished else None, normal_exit=bool(finished))

    return Program("MaxSatz 2013", measure, ours=False)


def _with_header(instance: Path) -> Path:
    """The instance in the format of before 2022, with true counts."""
    formula = read_instance(instance)
    top = 1 + sum(weight for weight, _ in formula if weight != HARD)
    lines = [f"p wcnf {formula.variables} {len(formula)} {top}"]
    lines += [" ".join(map(str, [top if weight == HARD else weight, *rest, 0])) for weight, rest in formula]
    rewritten = instance.with_name("headed.wcnf")
    rewritten.write_text("\n".join(lines) + "\n")
    return rewritten


def cliquer() -> Program:
    command = executable("cliquer", "install Debian's package cliquer")

    def measure(workspace: Workspace, instance: Path) -> Run:
        process = workspace.run(command, "-q", "-q", instance)
        weight = re.search(r"weight=(\d+)", process.stdout.read_text())
        return outcome(process, Decimal(weight[1]) if weight else None, normal_exit=weight is not None)

    return Program("cliquer", measure, ours=False)
