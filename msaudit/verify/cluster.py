"""Runs jobs on a Dask cluster. Files travel with the job and back with its result: no disk is shared.

The scheduler repeats the job of a worker that dies. When the client leaves, in whatever way, the scheduler
cancels its jobs. Dask cannot stop a running one, so each job watches for that itself.
"""

import tempfile
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeVar
from uuid import uuid4

from distributed import Client, KilledWorker, get_worker

from msaudit.verify.cases import Case, Job, Lost, Settings
from msaudit.verify.jobs import attempt
from msaudit.verify.runner import CommandError
from msaudit.verify.store import Store
from msaudit.verify.workplace import Abandoned, Stage, Workplace
from mscommand.faults import describe_fault
from msformats.errors import InputError

T = TypeVar("T")

CONNECT_SECONDS = 15
CLOSE_SECONDS = 2
WATCH_SECONDS = 0.2
JOBS_PER_THREAD = 3
"""Enough to keep the workers busy, without the whole batch in memory."""


def run_on_cluster(
    job: Job[T],
    cases: Iterable[Case],
    settings: Settings,
    address: str,
    on_stage: Callable[[Case, Stage], None],
) -> Generator[tuple[Case, T | Lost], None, None]:
    """The results as they finish."""
    waiting = iter(cases)
    with _connected(address) as client:
        remote = _Remote(client, on_stage)
        while True:
            room = JOBS_PER_THREAD * max(1, sum(client.nthreads().values()))
            while len(remote) < room and (case := next(waiting, None)) is not None:
                try:
                    remote.submit(job, case, settings)
                except InputError as error:
                    yield case, Lost(str(error), unreadable=True)
            if not len(remote):
                return
            if (finished := remote.next_result()) is not None:
                yield finished


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise ConnectionError(f"{address}: cannot reach a Dask scheduler: {error}") from None
    try:
        yield client
    except Exception as error:
        is_of_network = isinstance(error, OSError) and error.filename is None
        if client.status == "running" and not is_of_network and not isinstance(error, CancelledError):
            raise
        raise ConnectionError(f"{address}: the Dask scheduler was lost, or dropped the batch") from None
    finally:
        with suppress(OSError):
            client.close(timeout=CLOSE_SECONDS)


class _Remote:
    """The jobs that have been handed to the scheduler."""

    def __init__(self, client: Any, on_stage: Callable[[Case, Stage], None]) -> None:
        self._client, self._on_stage = client, on_stage
        self._running: dict[str, tuple[Any, Case, Store | None]] = {}
        self._news: SimpleQueue[tuple[str, str | None]] = SimpleQueue()
        """A job's key, with the stage that it has begun or None for its end."""
        self._topic = f"ms-verify-{uuid4()}"
        client.subscribe_topic(self._topic, lambda event: self._news.put(event[1]))

    def __len__(self) -> int:
        return len(self._running)

    def submit(self, job: Job[T], case: Case, settings: Settings) -> None:
        parcel = case.in_memory()
        store = None
        if settings.certificates is not None:
            store = Store(settings.certificates, parcel.digest(), settings.minsat)
        with warnings.catch_warnings():
            # Scattered data would be lost with its worker; an argument is kept by the scheduler.
            warnings.filterwarnings("ignore", "Sending large graph")
            stored = None if store is None else store.contents()
            future = self._client.submit(_work, job, parcel, settings, stored, self._topic, pure=False)
        self._running[future.key] = future, case, store
        future.add_done_callback(lambda done: self._news.put((done.key, None)))

    def next_result(self) -> tuple[Case, Any] | None:
        """None if there is no news for a while."""
        while True:
            try:
                key, stage = self._news.get(timeout=1)
            except Empty:
                if self._client.status != "running":
                    raise ConnectionError from None
                return None
            if stage is None:
                future, case, store = self._running.pop(key)
                return case, _collect(future, store)
            if key in self._running:
                self._on_stage(self._running[key][1], Stage(stage))


def _collect(future: Any, store: Store | None) -> object:
    if future.status == "error" and not isinstance(error := future.exception(), CommandError):
        if isinstance(error, KilledWorker):
            return Lost("each worker that took it died")
        return Lost(f"on a worker: {describe_fault(error)}")
    result, certificate = future.result()
    if store is not None and certificate is not None:
        try:
            store.receive(certificate)
        except OSError as error:
            return Lost(describe_fault(error))
    return result


def _work(
    job: Job[T], case: Case, settings: Settings, stored: bytes | None, topic: str
) -> tuple[T | Lost, bytes | None]:
    """The job's result, and the certificate if it is a new one. Dask clears a dead worker's folder."""
    worker: Any = get_worker()
    key, where = worker.get_current_task(), f"on the worker {worker.address}"
    with tempfile.TemporaryDirectory(dir=worker.local_directory) as folder:
        place = Workplace(Path(folder), lambda stage: worker.log_event(topic, (key, str(stage))))
        store = None
        if settings.certificates is not None:
            store = Store(place.scratch / "certificates", case.digest(), settings.minsat)
            settings = replace(settings, certificates=store.path.parent)
            if stored is not None:
                store.receive(stored)
        try:
            with _abandoning_when_cancelled(place, worker, key):
                result = attempt(job, case, settings, place)
        except CommandError as error:
            raise CommandError(f"{where}: {error}") from None
        except Abandoned:
            result = Lost("the job was cancelled")
        if isinstance(result, Lost) and not result.unreadable:
            result = Lost(f"{where}: {result.reason}")
        certificate = None if store is None else store.contents()
        return result, None if certificate == stored else certificate


@contextmanager
def _abandoning_when_cancelled(place: Workplace, worker: Any, key: str) -> Iterator[None]:
    done = threading.Event()

    def watch() -> None:
        while not done.wait(WATCH_SECONDS):
            task = worker.state.tasks.get(key)
            if task is None or task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                place.abandon()

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
