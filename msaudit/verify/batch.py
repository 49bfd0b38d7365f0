"""A batch: a verdict for every case first, then a small instance for every wrong one."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from msaudit.verify.activity import Activity
from msaudit.verify.advice import advice_on
from msaudit.verify.cases import Case, Job, Lost, Settings
from msaudit.verify.files import make_folder
from msaudit.verify.jobs import examine
from msaudit.verify.pool import run_locally
from msaudit.verify.reduction import Reduced, reduce
from msaudit.verify.runner import require_program
from msaudit.verify.verdict import Outcome, Verdict
from msaudit.verify.workplace import Stage
from msformats.output import replacing

T = TypeVar("T")


class NoDask(ImportError):
    """The `cluster` extra is not installed."""


class Batch:
    """`verdicts` is in the order of the cases, and is whole at any moment, also after an interruption."""

    def __init__(self, cases: Sequence[Case], settings: Settings, jobs: int, scheduler: str | None) -> None:
        if jobs < 1:
            raise ValueError("jobs must be at least 1")
        if settings.time_limit is not None and not settings.time_limit >= 0:
            raise ValueError("the time limit must be a number of seconds, 0 or more")
        if scheduler == "":
            # Dask would start a cluster of its own.
            raise ValueError("the scheduler's address is empty")
        if settings.command is not None and scheduler is None:
            require_program(settings.command)
        if settings.certificates is not None:
            make_folder(settings.certificates)
        self._cases, self._settings, self._jobs, self._scheduler = cases, settings, jobs, scheduler
        self.activity = Activity()
        self.verdicts = [
            Verdict(Outcome.UNDECIDED, "the batch was cut short", name=case.name) for case in cases
        ]

    def judge(self, on_verdict: Callable[[Verdict], None] = lambda _: None) -> None:
        with closing(self._run(examine, self._cases)) as results:
            for case, result in results:
                if isinstance(result, Lost):
                    result = Verdict(
                        Outcome.UNDECIDED,
                        result.reason,
                        unreadable=result.unreadable,
                        own_fault=not result.unreadable,
                    )
                self.verdicts[case.index] = verdict = replace(result, name=case.name)
                on_verdict(verdict)

    def advice(self) -> str | None:
        return advice_on(self._cases, self.verdicts, self._settings)

    def shrink(self, folder: Path, on_shrunk: Callable[[str], None] = lambda _: None) -> None:
        failing = [
            replace(case, verdict=verdict)
            for case, verdict in zip(self._cases, self.verdicts, strict=True)
            if verdict.outcome == Outcome.WRONG
        ]
        if not failing:
            return
        with closing(self._run(reduce, failing)) as results:
            for case, result in results:
                if isinstance(result, Lost):
                    on_shrunk(f"{case.name}: not shrunk: {result.reason}")
                    continue
                path = _save(result, folder, case.stem)
                self.verdicts[case.index] = replace(self.verdicts[case.index], shrunk=str(path))
                on_shrunk(f"{case.name}: shrunk to {result.size} in {path}: {result.reason}")

    def _run(self, job: Job[T], cases: Iterable[Case]) -> Generator[tuple[Case, T | Lost], None, None]:
        with closing(self._start(job, cases)) as results:
            for case, result in results:
                self.activity.end(case.index)
                yield case, result

    def _start(self, job: Job[T], cases: Iterable[Case]) -> Generator[tuple[Case, T | Lost], None, None]:
        def on_stage(case: Case, stage: Stage) -> None:
            self.activity.begin(case.index, f"a part of {case.name}" if case.verdict else case.name, stage)

        if self._scheduler is None:
            return run_locally(job, cases, self._settings, self._jobs, on_stage)
        try:
            from msaudit.verify.cluster import run_on_cluster
        except ImportError:
            raise NoDask("a scheduler needs Dask: pip install 'mscert[cluster]'") from None
        return run_on_cluster(job, cases, self._settings, self._scheduler, on_stage)


def _save(reduced: Reduced, folder: Path, stem: str) -> Path:
    """The hash in the name keeps apart instances of one name, and the result from its original."""
    import hashlib

    make_folder(folder)
    *_, instance = reduced.files.values()
    for suffix, contents in reduced.files.items():
        path = folder / f"{stem}-{hashlib.sha256(instance).hexdigest()[:8]}{suffix}"
        with replacing(path) as file:
            file.write(contents)
    return path
