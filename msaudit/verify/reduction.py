"""Shrinks a case while the solver fails on it in the same way, and proves the result's optimum."""

import io
from dataclasses import dataclass, replace

from msaudit.verify.cases import SMALL_TIME_LIMIT, Case, Lost, Settings
from msaudit.verify.conduct import judge_run
from msaudit.verify.files import plain_blocks
from msaudit.verify.handover import suffix_for
from msaudit.verify.jobs import judge_for, read_formula, run_on
from msaudit.verify.shrink import ClauseShrinker
from msaudit.verify.statements import StatementShrinker
from msaudit.verify.verdict import Fault, Verdict, symptom_of
from msaudit.verify.workplace import Workplace
from msaudit.verify.writing import clauses_as_written, header_of, wcnf_bytes
from msformats.errors import InputError
from msformats.formula import Formula

SLOWDOWN_ALLOWED = 5
"""Without a time limit, a part of an instance may take this many times as long as the whole."""
FIRST_HANG_SECONDS = 0.5
HANG_GROWTH = 4
MAX_HANGS = 100


@dataclass(frozen=True)
class Reduced:
    files: dict[str, bytes]
    """By suffix, with the instance last."""
    size: str
    reason: str


@dataclass(frozen=True)
class _Failure:
    instance: bytes
    verdict: Verdict
    stdout: bytes
    stderr: bytes


def reduce(case: Case, settings: Settings, place: Workplace) -> Reduced | Lost:
    return _Reduction(case, replace(settings, certificates=None), place).run()


class _Reduction:
    def __init__(self, case: Case, settings: Settings, place: Workplace) -> None:
        assert case.verdict is not None
        self._case, self._settings, self._place = case, settings, place
        self._fault, self._symptom = case.verdict.fault, symptom_of(case.verdict)
        usual = max(SMALL_TIME_LIMIT, SLOWDOWN_ALLOWED * case.verdict.seconds)
        limit = settings.time_limit_for(case)
        self._limit = usual if limit is None else limit
        self._formula = formula = read_formula(case)
        self._clauses = list(clauses_as_written(formula, case.instance, case.name))
        # The solver may know no other format than the one it was given.
        self._header = "wcnf" if settings.old_format else header_of(case.instance, case.name)
        self._suffix = ".wcnf" if settings.old_format else suffix_for(case, formula)

    def run(self) -> Reduced | Lost:
        whole = b"".join(plain_blocks(self._case.instance, self._case.name))
        if self._settings.old_format and header_of(whole, self._case.name) != "wcnf":
            whole = wcnf_bytes(self._clauses, self._header)
        failure = self._failure(whole, self._limit)
        if failure is None:
            return Lost("the fault did not show again")
        if self._fault != Fault.HANG:
            return self._reduced(self._shrink(self._limit) or failure)
        # Each hang costs its whole limit. So short ones stand in, and the result is held to the real one.
        limit = FIRST_HANG_SECONDS
        while limit < self._limit and (smallest := self._shrink(limit)) is not None:
            if confirmed := self._failure(smallest.instance, self._limit):
                return self._reduced(confirmed)
            limit *= HANG_GROWTH
        return self._reduced((self._shrink(self._limit) if limit >= self._limit else None) or failure)

    def _shrink(self, limit: float) -> _Failure | None:
        smallest, failures = None, 0

        def fails(instance: bytes) -> bool:
            nonlocal smallest, failures
            if self._fault == Fault.HANG and failures == MAX_HANGS:
                return False
            failure = self._failure(instance, limit)
            if failure is not None:
                smallest, failures = failure, failures + 1
            return failure is not None

        if self._formula.is_opb or self._formula.inequality_count:
            StatementShrinker(self._case.instance, self._case.name, self._formula.is_opb, fails).run()
        else:
            ClauseShrinker(self._clauses, lambda part: fails(wcnf_bytes(part, self._header))).run()
        return smallest

    def _failure(self, instance: bytes, limit: float) -> _Failure | None:
        trial, settings = replace(self._case, instance=instance), replace(self._settings, time_limit=limit)
        try:
            judge = judge_for(trial, settings, self._place)
        except InputError:
            return None
        run = run_on(trial, judge, settings, self._place)
        verdict = judge_run(run, judge)
        if symptom_of(verdict) != self._symptom:
            return None
        return _Failure(instance, verdict, run.stdout.read_bytes(), run.stderr.read_bytes())

    def _reduced(self, failure: _Failure) -> Reduced:
        prover = judge_for(replace(self._case, instance=failure.instance), self._settings, self._place).prover
        certificate = io.BytesIO()
        prover.search(None, failure.verdict.counterexample, self._limit, certificate)
        files = {".cert": certificate.getvalue(), ".out": failure.stdout}
        files |= {".err": failure.stderr} if failure.stderr else {}
        return Reduced(
            files | {self._suffix: failure.instance}, _size(prover.formula), failure.verdict.reason
        )


def _size(formula: Formula) -> str:
    def counted(count: int, one: str, many: str) -> str:
        return f"{count} {one if count == 1 else many}"

    inequalities = counted(formula.inequality_count, "inequality", "inequalities")
    if formula.is_opb:
        return f"{inequalities} and {counted(len(formula), 'objective term', 'objective terms')}"
    clauses = counted(len(formula), "clause", "clauses")
    return f"{clauses} and {inequalities}" if formula.inequality_count else clauses
