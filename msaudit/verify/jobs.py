"""The judging of one case, as a worker does it."""

import os
from dataclasses import replace
from time import monotonic
from typing import TypeVar

from msaudit.verify.cases import Case, Job, Lost, Settings
from msaudit.verify.conduct import judge_run, malformed
from msaudit.verify.files import opened
from msaudit.verify.handover import inert_path, solver_file, suffix_for
from msaudit.verify.judge import Judge
from msaudit.verify.prover import Prover
from msaudit.verify.runner import CommandError, Run, run_solver
from msaudit.verify.store import Store
from msaudit.verify.verdict import Verdict
from msaudit.verify.workplace import Workplace
from mscommand.faults import describe_fault
from msformats.errors import InputError
from msformats.formula import Formula
from msformats.solution import Contradiction, MalformedOutput, read_solution
from msformats.wcnf import read_instance

T = TypeVar("T")


def attempt(job: Job[T], case: Case, settings: Settings, place: Workplace) -> T | Lost:
    """A fault stays with its case. Only a solver that cannot be started at all ends the batch."""
    try:
        return job(case, settings, place)
    except CommandError:
        raise
    except InputError as error:
        return Lost(str(error), unreadable=True)
    except Exception as error:
        if os.environ.get("MSCERT_TRACEBACK"):
            raise
        return Lost(describe_fault(error))


def examine(case: Case, settings: Settings, place: Workplace) -> Verdict:
    start = monotonic()
    warnings: list[str] = []
    judge = judge_for(case, settings, place, warnings)
    if case.output is None:
        verdict = judge_run(run_on(case, judge, settings, place), judge)
    else:
        verdict = _judge_output(case, judge)
    return replace(verdict, seconds=monotonic() - start, warnings=tuple(warnings))


def judge_for(case: Case, settings: Settings, place: Workplace, warnings: list[str] | None = None) -> Judge:
    folder = settings.certificates
    store = None if folder is None else Store(folder, case.digest(), settings.minsat)
    formula = read_formula(case, warnings)
    if settings.minsat and formula.is_opb:
        raise InputError(case.name, None, "--minsat is not for OPB, which states its own objective")
    prover = Prover(formula, case, settings.minsat, place, store)
    return Judge(prover, settings.time_limit_for(case), settings.strict)


def read_formula(case: Case, warnings: list[str] | None = None) -> Formula:
    with opened(case.instance, case.name) as file:
        return read_instance(file, None if warnings is None or case.is_ours else warnings.append)


def run_on(case: Case, judge: Judge, settings: Settings, place: Workplace) -> Run:
    assert settings.command is not None
    file = solver_file(case, judge.formula, settings.old_format, place.scratch)
    suffix = ".wcnf" if settings.old_format else suffix_for(case, judge.formula)
    with inert_path(file, case.stem + suffix, place.scratch) as path:
        return run_solver(settings.command, path, place, judge.time_limit)


def _judge_output(case: Case, judge: Judge) -> Verdict:
    """A file that makes no sense may not be the solver's output at all, so only the rules call it wrong."""
    assert case.output is not None
    try:
        with opened(case.output, case.output_name) as file:
            claim = read_solution(file, judge.formula.variables)
    except MalformedOutput as error:
        if judge.strict or isinstance(error, Contradiction):
            return malformed(error)
        raise
    return judge.answer(claim)
