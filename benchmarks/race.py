"""Runs every program on every instance, keeps what is finished, and notices disagreements."""

import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field, replace
from pathlib import Path
from threading import Event

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

from benchmarks.cases import Case
from benchmarks.process import Workspace
from benchmarks.programs import INSTANCE, Program
from benchmarks.runs import UNSATISFIABLE, Journal, Run, Status


@dataclass(frozen=True)
class Entry:
    """An instance, and the runs on it by the program's name."""

    case: Case
    runs: dict[str, Run]

    def solved_by(self, *programs: str) -> bool:
        return all(name in self.runs and self.runs[name].solved for name in programs)

    def flags(self) -> Iterator[str]:
        """What a person must look into: a fault, or claims that cannot all be true."""
        name = self.case.name
        for run in self.runs.values():
            if run.status in (Status.FAILED, Status.REJECTED):
                yield f"{name}: {run.program} {run.status}: {run.note}"
        claims = {run.program: run.value for run in self.runs.values()} | {"expected": self.case.expected}
        values = {source: value for source, value in claims.items() if value is not None}
        listed = ", ".join(f"{source} {value}" for source, value in values.items())
        if len(set(values.values())) > 1:
            yield f"{name}: the optima differ: {listed}"
        for run in self.runs.values():
            if run.upper is None:
                continue
            lower = -UNSATISFIABLE if run.lower is None else run.lower
            if not all(lower <= value <= run.upper for value in values.values()):
                yield f"{name}: {run.program} proves {lower} to {run.upper}, against {listed}"


@dataclass
class Bench:
    """The settings of one suite's run, and its folder of results."""

    folder: Path
    limit: float
    workers: int = 1
    rerun: str | None = None
    match: str = ""
    flags: list[str] = field(default_factory=list)
    _stop: Event = field(default_factory=Event)

    def race(self, cases: Sequence[Case], programs: Sequence[Program]) -> list[Entry]:
        """Runs that the journal has from the same time limit are not repeated."""
        cases = [case for case in cases if self.match in case.name]
        self.folder.mkdir(parents=True, exist_ok=True)
        journal = Journal(self.folder / "runs.csv")
        names = {case.name for case in cases}
        again = {p.name for p in programs if self.rerun == "all" or (self.rerun == "ours" and p.ours)}
        journal.forget(
            lambda run: run.instance in names and (run.program in again or run.limit != self.limit)
        )
        columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn(), TimeElapsedColumn())
        with (
            Progress(
                *columns, console=Console(stderr=True), transient=True, refresh_per_second=1
            ) as progress,
            ThreadPoolExecutor(self.workers) as pool,
        ):
            if kept := sum(instance in names for instance, _ in journal.runs):
                progress.console.out(f"Keeping {kept} earlier runs; --rerun repeats them.")
            bar = progress.add_task(self.folder.name, total=len(cases))
            try:
                futures = [pool.submit(self._enter, case, programs, journal) for case in cases]
                for done, future in enumerate(as_completed(futures), 1):
                    progress.console.out(f"{done}/{len(cases)} {_summary(future.result())}", highlight=False)
                    progress.advance(bar)
            except BaseException:
                self._stop.set()
                pool.shutdown(cancel_futures=True)
                raise
        entries = [future.result() for future in futures]
        self.flags += [flag for entry in entries for flag in entry.flags()]
        return entries

    def _enter(self, case: Case, programs: Sequence[Program], journal: Journal) -> Entry:
        entry = Entry(case, {})
        with tempfile.TemporaryDirectory(prefix="mscert-bench-") as scratch:
            workspace = Workspace(Path(scratch), self.limit, self._stop)
            instance = workspace.folder / INSTANCE
            for program in programs:
                if not program.wanted(case, entry.runs):
                    continue
                if (case.name, program.name) not in journal.runs:
                    if not instance.exists():
                        with instance.open("wb") as sink:
                            case.write(sink)
                    run = program.measure(workspace, instance)
                    run = replace(run, instance=case.name, program=program.name, limit=self.limit)
                    journal.add(replace(run, instance_megabytes=instance.stat().st_size / 1e6))
                    _sweep(workspace.folder, keep=instance)
                entry.runs[program.name] = journal.runs[case.name, program.name]
        return entry


def _sweep(folder: Path, keep: Path) -> None:
    """A large certificate that stayed would be written to disk, or truncated, on the next program's time."""
    for path in folder.iterdir():
        if path != keep:
            path.unlink()


def _summary(entry: Entry) -> str:
    times = (
        f"{name} {f'{run.seconds:.2f} s' if run.solved else run.status}" for name, run in entry.runs.items()
    )
    return "\n! ".join([f"{entry.case.name}: {', '.join(times)}", *entry.flags()])
