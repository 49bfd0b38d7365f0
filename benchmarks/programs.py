"""The entrants of the races: how each is started, and how its answer is read."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from importlib.util import find_spec
from pathlib import Path
from signal import SIGTERM

import click

from benchmarks.process import Process, Workspace, executable
from benchmarks.runs import UNSATISFIABLE, Run, Status
from msformats.formula import HARD
from msformats.wcnf import read_instance

INSTANCE, CERTIFICATE = "instance", "certificate"
CHECK_PATIENCE = 10
"""The checker gets this many time limits."""

Measure = Callable[[Workspace, Path], Run]


@dataclass(frozen=True)
class Program:
    name: str
    measure: Measure
    ours: bool = True
    after: str | None = None
    """If named, it runs only on the instances which that earlier program solved."""


def builder(name: str, *flags: str, after: str | None = None) -> Program:
    """`ms-builder`, and then `ms-checker` on whatever it wrote."""
    command = executable("ms-builder")

    def measure(workspace: Workspace, instance: Path) -> Run:
        build = workspace.run(command, instance, *flags, stdout=CERTIFICATE)
        if build.exit_code in (0, 3):
            return checked(outcome(build, None), workspace, instance)
        # Being late is no excuse for a missing certificate, unless the limit came while Python was starting.
        excused = build.late and build.exit_code in (-SIGTERM, 128 + SIGTERM)
        return outcome(replace(build, late=excused), None, normal_exit=False)

    return Program(name, measure, after=after)


def solver(name: str, *flags: str, after: str | None = None) -> Program:
    """`ms-solve`, with no proof."""
    command = executable("ms-solve")
    return Program(name, lambda workspace, path: answer(workspace.run(command, path, *flags)), after=after)


def problem_prover(name: str, problem: str, after: str | None = None) -> Program:
    """`ms-solve --problem --proof`, and then `ms-checker` on the formula that `ms-gen encode` writes."""
    solve, generate = executable("ms-solve"), executable("ms-gen")

    def measure(workspace: Workspace, instance: Path) -> Run:
        run = answer(workspace.run(solve, instance, "--problem", problem, "--proof", CERTIFICATE))
        if not run.solved:
            return run
        formula = workspace.run(generate, "encode", instance, "--problem", problem, stdout="formula").stdout
        verdict = checked(run, workspace, formula)
        return replace(verdict, value=run.value if verdict.solved else None)

    return Program(name, measure, after=after)


def python_peer(name: str) -> Program:
    """RC2 or UWrMaxSat, through `peers.py`."""
    if name != "RC2" and find_spec("hermax") is None:
        raise click.UsageError(f"{name} needs hermax: pip install 'mscert[bench]'")
    command = (sys.executable, "-P", Path(__file__).with_name("peers.py"), name.lower())
    return Program(name, lambda workspace, path: answer(workspace.run(*command, path)), ours=False)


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


def plain(name: str, *command: str | Path) -> Program:
    """A command that claims no optimum, and finds the instance as `INSTANCE` in its working folder."""

    def measure(workspace: Workspace, _: Path) -> Run:
        process = workspace.run(*command)
        run = outcome(process, None, normal_exit=process.exit_code in (0, 30))
        return run if process.late or run.status == Status.FAILED else replace(run, status=Status.SOLVED)

    return Program(name, measure)


def outcome(process: Process, value: Decimal | None, normal_exit: bool = True) -> Run:
    """An answer that comes after the limit does not count."""
    run = Run(status=Status.UNSOLVED, seconds=process.seconds, megabytes=process.megabytes)
    if process.late:
        return run
    if not normal_exit:
        return replace(run, status=Status.FAILED, note=f"exit {process.exit_code}: {process.complaint}")
    return run if value is None else replace(run, status=Status.SOLVED, value=value)


def answer(process: Process) -> Run:
    """Read Evaluation output, with the statistics and the `c value` that `ms-solve` adds."""
    printed = process.stdout.read_text(errors="replace")
    value = None
    if process.exit_code == 20:
        value = UNSATISFIABLE
    elif process.exit_code == 30:
        own_terms = re.findall(r"^c value (\S+)$", printed, re.MULTILINE)
        value = Decimal((own_terms or re.findall(r"^o (\d+)$", printed, re.MULTILINE))[-1])
    statistics = re.findall(r"^c (?!value|chosen)([a-z_ -]+) (\d+)$", printed, re.MULTILINE)
    counts = {re.sub("[_-]", " ", name): int(count) for name, count in statistics}
    return replace(outcome(process, value, process.exit_code in (0, 10, 20, 30)), counts=counts)


def checked(run: Run, workspace: Workspace, formula: Path) -> Run:
    """Let the checker decide what the run has proved."""
    certificate = workspace.folder / CERTIFICATE
    patience = CHECK_PATIENCE * workspace.limit
    check = workspace.run(executable("ms-checker"), formula, certificate, limit=patience)
    run = replace(
        run,
        check_seconds=check.seconds,
        check_megabytes=check.megabytes,
        certificate_megabytes=certificate.stat().st_size / 1e6,
    )
    in_time = Status.SOLVED if run.seconds < workspace.limit else Status.UNSOLVED
    match check.stdout.read_text().rstrip().rpartition("\n")[2].split():
        case ["s", "VERIFIED", "OPTIMUM", cost]:
            return replace(run, status=in_time, value=Decimal(cost))
        case ["s", "VERIFIED", "UNSATISFIABLE"]:
            return replace(run, status=in_time, value=UNSATISFIABLE)
        case ["s", "VERIFIED", "BOUNDS", lower, upper]:
            return replace(run, status=Status.UNSOLVED, lower=Decimal(lower), upper=Decimal(upper))
        case ["s", "NOT", "VERIFIED"]:
            return replace(run, status=Status.REJECTED, note=check.complaint)
    fault = f"needs over {patience:g} s" if check.late else f"exits {check.exit_code}: {check.complaint}"
    return replace(run, status=Status.FAILED, note=f"the checker {fault}")
