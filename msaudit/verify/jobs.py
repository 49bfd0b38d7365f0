"""The two things a worker does with a case: judge it, and shrink it."""

from dataclasses import dataclass, replace
from pathlib import Path
from time import monotonic

from msaudit.verify.cases import SMALL_TIME_LIMIT, Case, Lost, Settings, wcnf_bytes
from msaudit.verify.corner_cases import Clause
from msaudit.verify.files import first_words, opened, read_whole, word_lines
from msaudit.verify.judge import UNKNOWN, judge_claim, judge_exit, no_answer
from msaudit.verify.prover import OwnFault, Prover
from msaudit.verify.runner import Run, run_solver, tail_of
from msaudit.verify.shrink import Shrinker
from msaudit.verify.store import Store
from msaudit.verify.verdict import Fault, Outcome, Verdict, wrong
from msformats.errors import InputError
from msformats.formula import Formula
from msformats.solution import Solution, read_solution
from msformats.wcnf import read_instance

SLOWDOWN_ALLOWED = 5
"""Without a time limit, a part of an instance may take this many times as long as the whole."""


@dataclass(frozen=True)
class Reduced:
    instance: bytes
    certificate: bytes
    output: bytes
    clauses: int
    reason: str


def examine(case: Case, settings: Settings, scratch: Path) -> Verdict | Lost:
    start = monotonic()
    try:
        verdict = _examine(case, settings, scratch)
    except InputError as error:
        return Lost(str(error), unreadable=True)
    except OwnFault as fault:
        return Lost(str(fault))
    except MemoryError:
        return Lost("out of memory")
    return replace(verdict, seconds=monotonic() - start)


def _examine(case: Case, settings: Settings, scratch: Path) -> Verdict:
    prover = _prover(case, settings, scratch)
    time_limit = case.default_time_limit if settings.time_limit is None else settings.time_limit
    if case.output is not None:
        return judge_claim(_read_claim(case.output, case.output_name, prover), prover, time_limit)
    assert settings.command is not None
    run = run_solver(settings.command, prover.instance, scratch, time_limit)
    verdict = _judge_run(run, prover, time_limit)
    return verdict if verdict.outcome == Outcome.CONFIRMED else replace(verdict, output=run.tail())


def _read_formula(case: Case) -> Formula:
    with opened(case.instance, case.name) as file:
        return read_instance(file)


def _prover(case: Case, settings: Settings, scratch: Path) -> Prover:
    folder = settings.certificates
    store = None if folder is None else Store(folder, case.digest(), settings.minsat)
    return Prover(_read_formula(case), case.plain_file(scratch), settings.minsat, scratch, store)


def _read_claim(output: Path | bytes, name: str, prover: Prover) -> Solution:
    with opened(output, name) as file:
        return read_solution(file, prover.formula.variables)


def _judge_run(run: Run, prover: Prover, time_limit: float | None) -> Verdict:
    try:
        claim = _read_claim(run.stdout, "output", prover)
    except InputError as error:
        if run.stopped is not None:
            return no_answer(run.stopped, None, prover, time_limit)
        return judge_exit(run.exit_code, None) or wrong(
            Fault.MALFORMED, f"line {error.line} of the output: {error.cause}" if error.line else error.cause
        )
    if run.stopped is None:
        return judge_exit(run.exit_code, claim.status) or judge_claim(claim, prover, time_limit)
    # Our signal may have caught the solver in the middle of its answer.
    is_short = claim.model is not None and len(claim.model) < prover.formula.variables
    in_mid_line = run.exit_code < 0 and not tail_of(run.stdout).endswith("\n")
    if claim.status in (None, UNKNOWN) or is_short or in_mid_line:
        return no_answer(run.stopped, claim, prover, time_limit)
    return judge_claim(claim, prover, time_limit)


def reduce(case: Case, settings: Settings, scratch: Path) -> Reduced | Lost:
    """Shrink an instance while the solver stays wrong in the same way, and prove the result's optimum."""
    try:
        return _reduce(case, replace(settings, certificates=None), scratch)
    except (InputError, OwnFault) as error:
        return Lost(str(error))


def _reduce(case: Case, settings: Settings, scratch: Path) -> Reduced | Lost:
    # The solver may know no other format than the one it was given.
    words = first_words(case.instance, case.name)
    header = words[1] if words[:1] == ["p"] else None
    trial = replace(case, instance=case.plain_file(scratch).read_bytes())
    failures: list[tuple[Case, Verdict, bytes]] = []

    def fails(trial: Case) -> bool:
        verdict = examine(trial, settings, scratch)
        if isinstance(verdict, Lost) or verdict.fault != case.fault:
            return False
        failures[:] = [(trial, verdict, (scratch / "stdout").read_bytes())]
        return True

    if not fails(trial):
        return Lost("the fault did not show again")
    limit = max(SMALL_TIME_LIMIT, SLOWDOWN_ALLOWED * failures[0][1].seconds)
    trial = replace(trial, default_time_limit=limit)
    shrinker = Shrinker(
        _clauses_as_written(case), lambda part: fails(replace(trial, instance=wcnf_bytes(part, header)))
    )
    clauses = shrinker.run()
    smallest, verdict, output = failures[0]
    prover = _prover(smallest, settings, scratch)
    prover.prove(None, verdict.counterexample, limit if settings.time_limit is None else settings.time_limit)
    instance = read_whole(smallest.instance, case.name)
    return Reduced(instance, prover.certificate.read_bytes(), output, len(clauses), verdict.reason)


def _clauses_as_written(case: Case) -> list[Clause]:
    """A formula's clauses are sorted sets, but the fault may lie in a repeated literal or in their order."""
    clauses = list(_read_formula(case))
    lines = list(word_lines(case.instance, case.name))
    first_literal = 0 if lines and lines[0][:2] == ["p", "cnf"] else 1
    try:
        written = [tuple(map(int, words[first_literal:-1])) for words in lines if words[0] != "p"]
    except ValueError:
        return clauses
    if list(map(set, written)) != [set(literals) for _, literals in clauses]:
        return clauses
    return [(weight, literals) for (weight, _), literals in zip(clauses, written, strict=True)]
