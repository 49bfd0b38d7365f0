"""Judges a run: how it ended, and then what it printed."""

from dataclasses import replace

from msaudit.verify.judge import Judge
from msaudit.verify.runner import Run, last_lines, tail_of
from msaudit.verify.verdict import Fault, Outcome, Verdict, wrong
from msformats.solution import Form, MalformedOutput, Solution, read_solution
from msformats.solution.claim import OPTIMUM, SATISFIABLE, UNKNOWN, UNSATISFIABLE
from solvers.parallel.process import describe_exit

EXIT_CODES = {0: UNKNOWN, 10: SATISFIABLE, 20: UNSATISFIABLE, 30: OPTIMUM}
OLDER_EXIT_FOR_UNKNOWN = 40
Z3_EXIT_WITHOUT_MODEL = 110
"""z3 takes it for an error that `-model` has nothing to print."""


def judge_run(run: Run, judge: Judge) -> Verdict:
    verdict = _judge_ended(run, judge) if run.stopped is None else _judge_stopped(run, run.stopped, judge)
    verdict = replace(verdict, exit_code=run.exit_code if run.stopped is None else None)
    if verdict.outcome == Outcome.CONFIRMED:
        return verdict
    stderr = tail_of(run.stderr)
    return replace(verdict, output=tail_of(run.stdout) + stderr, stderr=stderr)


def malformed(error: MalformedOutput) -> Verdict:
    return wrong(Fault.MALFORMED, f"line {error.line} of the output: {error.cause}")


def _read(run: Run, judge: Judge) -> Solution | Verdict:
    try:
        return read_solution(run.stdout, judge.formula.variables)
    except MalformedOutput as error:
        return malformed(error)
    except ValueError as error:  # Its first bytes look like those of an archive.
        return wrong(Fault.MALFORMED, f"the output cannot be read: {getattr(error, 'cause', error)}")


def _judge_ended(run: Run, judge: Judge) -> Verdict:
    claim, code = _read(run, judge), run.exit_code
    if _is_crash(code, None if isinstance(claim, Verdict) else claim):
        last_words = _last_words(run) or _ending("output", last_lines(tail_of(run.stdout))[-1:])
        return wrong(Fault.CRASH, f"the solver crashed: it {describe_exit(code)}{last_words}")
    if isinstance(claim, Verdict):
        return claim
    # Many solvers use no code but 0, so only the rules hold it against an answer.
    meant = EXIT_CODES.get(code) if code else None
    if meant is not None and claim.status not in (None, meant):
        return wrong(Fault.EXIT_CODE, f"exit code {code} means {meant}, but the s line is {claim.status}")
    verdict = judge.answer(claim)
    if claim.status is None and verdict.fault in (None, Fault.NO_OPTIMUM):
        return replace(verdict, reason=verdict.reason + _last_words(run))
    if judge.strict and verdict.outcome != Outcome.WRONG and EXIT_CODES.get(code) != claim.status:
        wanted = next(code for code, status in EXIT_CODES.items() if status == claim.status)
        reason = f"s {claim.status} must come with exit code {wanted}, not {code}"
        return replace(verdict, outcome=Outcome.WRONG, reason=reason, fault=Fault.EXIT_CODE)
    return verdict


def _is_crash(code: int, claim: Solution | None) -> bool:
    if code in EXIT_CODES or claim is None:
        return code not in EXIT_CODES
    if code == Z3_EXIT_WITHOUT_MODEL:
        return not (claim.form == Form.Z3 and claim.status in (UNSATISFIABLE, UNKNOWN))
    return not (code == OLDER_EXIT_FOR_UNKNOWN and claim.status == UNKNOWN)


def _judge_stopped(run: Run, why: str, judge: Judge) -> Verdict:
    """Our signal may have caught the solver in the middle of its answer."""
    read = _read(run, judge)
    claim = None if isinstance(read, Verdict) else read
    in_mid_line = run.exit_code < 0 and not tail_of(run.stdout).endswith("\n")
    if claim is not None and not claim.may_be_cut and not in_mid_line:
        if verdict := judge.false_model(claim):
            return verdict
        if not judge.strict and claim.status not in (None, UNKNOWN):
            return judge.answer(claim)
    return wrong(Fault.HANG, why) if judge.strict else judge.no_answer(why, claim)


def _last_words(run: Run) -> str:
    return _ending("standard error", last_lines(tail_of(run.stderr)))


def _ending(stream: str, lines: list[str]) -> str:
    return f"; its {stream} ends: {' | '.join(lines)}" if lines else ""
