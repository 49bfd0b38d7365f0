"""`ms-verify` as Python functions, and as an assertion for pytest."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from msaudit.verify.batch import Batch
from msaudit.verify.cases import Case, Settings, gather, source_of
from msaudit.verify.reports import lines_about
from msaudit.verify.runner import split_command
from msaudit.verify.verdict import Fault, Outcome, Verdict

__all__ = ["Fault", "Outcome", "Verdict", "assert_confirmed", "judge_output", "judge_solver"]

FilePath = str | os.PathLike[str]

MAX_SHOWN = 10


def judge_output(
    instance: FilePath,
    output: FilePath,
    *,
    minsat: bool = False,
    time_limit: float | None = None,
    certificates: FilePath | None = None,
    strict: bool = False,
) -> Verdict:
    """Judge what a solver printed. Raises ValueError if either file cannot be read."""
    case = Case(0, os.fspath(instance), source_of(instance), source_of(output), os.fspath(output))
    batch = Batch([case], Settings(None, minsat, time_limit, _folder(certificates), strict), 1, None)
    batch.judge()
    (verdict,) = batch.verdicts
    if verdict.unreadable:
        raise ValueError(verdict.reason)
    return verdict


def judge_solver(
    command: str | Sequence[str],
    instances: FilePath | Iterable[FilePath] = (),
    *,
    random: int = 0,
    seed: int = 0,
    shrink: FilePath | None = None,
    minsat: bool = False,
    time_limit: float | None = None,
    certificates: FilePath | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    strict: bool = False,
    old_format: bool = False,
) -> list[Verdict]:
    """Run a solver on files, folders and `random` small instances, and judge each answer, in that order."""
    settings = Settings(split_command(command), minsat, time_limit, _folder(certificates), strict, old_format)
    paths = [instances] if isinstance(instances, str | os.PathLike) else instances
    batch = Batch(gather(paths, random, seed), settings, jobs, scheduler)
    batch.judge()
    if shrink is not None:
        batch.shrink(Path(shrink))
    return batch.verdicts


def assert_confirmed(verdicts: Verdict | Iterable[Verdict], *, allow_undecided: bool = False) -> None:
    """Fail a test, with the evidence, unless there are verdicts and all are confirmed."""
    __tracebackhide__ = True
    given = [verdicts] if isinstance(verdicts, Verdict) else list(verdicts)
    if not given:
        raise AssertionError("no answer was judged")
    failed = [verdict for verdict in given if verdict.outcome == Outcome.WRONG]
    failed += [
        verdict
        for verdict in given
        if verdict.outcome == Outcome.UNDECIDED and (verdict.is_error or not allow_undecided)
    ]
    if failed:
        details = [line for verdict in failed[:MAX_SHOWN] for line in lines_about(verdict)]
        raise AssertionError(
            "\n".join([f"{len(failed)} of {len(given)} answers are not confirmed", *details])
        )


def _folder(path: FilePath | None) -> Path | None:
    return None if path is None else Path(path)
