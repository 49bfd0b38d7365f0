"""Our commands as entrants of the races: how each is started, and how an answer is read."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from signal import SIGTERM

from benchmarks.cases import Case
from benchmarks.process import Process, Workspace, executable
from benchmarks.runs import UNSATISFIABLE, Run, Status

OURS, BASELINE = "mscert", "baseline"
INSTANCE, CERTIFICATE = "instance", "certificate"
CHECK_PATIENCE = 10
"""The checker gets this many time limits."""

Measure = Callable[[Workspace, Path], Run]
Condition = Callable[[Case, Mapping[str, Run]], bool]


def always(_: Case, __: Mapping[str, Run]) -> bool:
    return True


def where_solved_by(program: str) -> Condition:
    return lambda _, runs: program in runs and runs[program].solved


@dataclass(frozen=True)
class Program:
    name: str
    measure: Measure
    ours: bool = True
    wanted: Condition = always
    """Tells from the instance, and the earlier programs' runs on it, whether this one runs."""


def own_command(name: str, build: Path | None) -> str:
    """One of our commands: this environment's, or that in the folder of another build's commands."""
    return executable(name) if build is None else executable(str(build / name), "give a folder of commands")


def builder(name: str, *flags: str, wanted: Condition = always, build: Path | None = None) -> Program:
    """`ms-builder`, and then `ms-checker` on whatever it wrote."""
    command = own_command("ms-builder", build)

    def measure(workspace: Workspace, instance: Path) -> Run:
        process = workspace.run(command, instance, *flags, stdout=CERTIFICATE)
        if process.exit_code in (0, 3):
            return checked(outcome(process, None), workspace, instance, build)
        # Being late is no excuse for a missing certificate, unless the limit came while Python was starting.
        excused = process.late and process.exit_code in (-SIGTERM, 128 + SIGTERM)
        return outcome(replace(process, late=excused), None, normal_exit=False)

    return Program(name, measure, build is None, wanted)


def builders(baseline: Path | None) -> list[Program]:
    """Our builder as it starts by default, and another build's if one is given."""
    return [builder(OURS), *([builder(BASELINE, build=baseline)] if baseline else [])]


def solver(name: str, *flags: str, wanted: Condition = always, build: Path | None = None) -> Program:
    """`ms-solve`, with no proof."""
    command = own_command("ms-solve", build)

    def measure(workspace: Workspace, instance: Path) -> Run:
        return answer(workspace.run(command, instance, *flags))

    return Program(name, measure, build is None, wanted)


def problem_prover(name: str, problem: str, wanted: Condition = always, build: Path | None = None) -> Program:
    """`ms-solve --problem --proof`, and then `ms-checker` on the formula that `ms-gen encode` writes."""
    solve, generate = own_command("ms-solve", build), own_command("ms-gen", build)

    def measure(workspace: Workspace, instance: Path) -> Run:
        run = answer(workspace.run(solve, instance, "--problem", problem, "--proof", CERTIFICATE))
        if not run.solved:
            return run
        formula = workspace.run(generate, "encode", instance, "--problem", problem, stdout="formula").stdout
        verdict = checked(run, workspace, formula, build)
        return replace(verdict, value=run.value if verdict.solved else None)

    return Program(name, measure, build is None, wanted)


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
        value = Decimal((own_terms or re.findall(r"^o (-?\d+)$", printed, re.MULTILINE))[-1])
    statistics = re.findall(r"^c (?!value|chosen)([a-z_ -]+) (\d+)$", printed, re.MULTILINE)
    counts = {re.sub("[_-]", " ", name): int(count) for name, count in statistics}
    return replace(outcome(process, value, process.exit_code in (0, 10, 20, 30)), counts=counts)


def checked(run: Run, workspace: Workspace, formula: Path, build: Path | None = None) -> Run:
    """Let the checker decide what the run has proved."""
    certificate = workspace.folder / CERTIFICATE
    patience = CHECK_PATIENCE * workspace.limit
    check = workspace.run(own_command("ms-checker", build), formula, certificate, limit=patience)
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
