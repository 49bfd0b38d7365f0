"""A batch: a verdict for every case first, then a small instance for every wrong one."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from msaudit.verify.cases import Case, Job, Lost, Settings
from msaudit.verify.files import make_folder
from msaudit.verify.jobs import Reduced, examine, reduce
from msaudit.verify.pool import run_locally
from msaudit.verify.runner import require_program
from msaudit.verify.verdict import Outcome, Verdict
from msformats.output import replacing

T = TypeVar("T")


class Batch:
    """`verdicts` is in the order of the cases, and is whole at any moment, also after an interruption."""

    def __init__(self, cases: Sequence[Case], settings: Settings, jobs: int, scheduler: str | None) -> None:
        if jobs < 1:
            raise ValueError("jobs must be at least 1")
        if settings.time_limit is not None and not settings.time_limit >= 0:
            raise ValueError("the time limit must be a number of seconds, 0 or more")
        if settings.command is not None and scheduler is None:
            require_program(settings.command)
        if settings.certificates is not None:
            make_folder(settings.certificates)
        self._cases, self._settings, self._jobs, self._scheduler = cases, settings, jobs, scheduler
        self.verdicts = [
            Verdict(Outcome.UNDECIDED, "the batch was cut short", name=case.name) for case in cases
        ]

    def judge(self, on_verdict: Callable[[Verdict], None] = lambda _: None) -> None:
        with closing(self._run(examine, self._cases)) as results:
            for case, result in results:
                if isinstance(result, Lost):
                    result = Verdict(Outcome.UNDECIDED, result.reason, unreadable=result.unreadable)
                self.verdicts[case.index] = verdict = replace(result, name=case.name)
                on_verdict(verdict)

    def shrink(self, folder: Path, on_shrunk: Callable[[str], None] = lambda _: None) -> None:
        failing = [
            replace(case, fault=verdict.fault)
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
                clauses = "1 clause" if result.clauses == 1 else f"{result.clauses} clauses"
                on_shrunk(f"{case.name}: shrunk to {clauses} in {path}: {result.reason}")

    def _run(self, job: Job[T], cases: Iterable[Case]) -> Generator[tuple[Case, T | Lost], None, None]:
        if self._scheduler is None:
            return run_locally(job, cases, self._settings, self._jobs)
        try:
            from msaudit.verify.cluster import run_on_cluster
        except ImportError:
            raise ImportError("a scheduler needs Dask: pip install 'mscert[cluster]'") from None
        return run_on_cluster(job, cases, self._settings, self._scheduler)


def _save(reduced: Reduced, folder: Path, stem: str) -> Path:
    """The hash in the name keeps apart instances of one name, and the result from its original."""
    import hashlib

    make_folder(folder)
    path = folder / f"{stem}-{hashlib.sha256(reduced.instance).hexdigest()[:8]}.wcnf"
    for suffix, contents in (
        (".cert", reduced.certificate),
        (".out", reduced.output),
        (".wcnf", reduced.instance),
    ):
        with replacing(path.with_suffix(suffix)) as file:
            file.write(contents)
    return path
