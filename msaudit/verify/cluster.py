"""Runs jobs on a Dask cluster. Files travel with the job and back with its result: no disk is shared.

The scheduler repeats the job of a worker that dies.
"""

import tempfile
import warnings
from collections.abc import Generator, Iterable
from concurrent.futures import CancelledError
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from distributed import Client, KilledWorker, as_completed, get_worker

from msaudit.verify.cases import Case, Job, Lost, Settings
from msaudit.verify.store import Store
from msformats.errors import InputError

T = TypeVar("T")

CONNECT_SECONDS = 15
JOBS_PER_THREAD = 3
"""Enough to keep the workers busy, without the whole batch in memory."""


def run_on_cluster(
    job: Job[T], cases: Iterable[Case], settings: Settings, address: str
) -> Generator[tuple[Case, T | Lost], None, None]:
    """The results as they finish."""
    waiting = iter(cases)
    with _connect(address) as client:
        finished: Any = as_completed(loop=client.loop)  # type: ignore[no-untyped-call]
        running: dict[Any, tuple[Case, Store | None]] = {}
        while True:
            room = JOBS_PER_THREAD * max(1, sum(client.nthreads().values()))
            while len(running) < room and (case := next(waiting, None)) is not None:
                try:
                    future, store = _submit(client, job, case, settings)
                except InputError as error:
                    yield case, Lost(str(error), unreadable=True)
                    continue
                running[future] = case, store
                finished.add(future)
            if not running:
                return
            future = next(finished)
            case, store = running.pop(future)
            try:
                result, certificate = future.result()
            except KilledWorker:
                yield case, Lost("each worker that took it died")
            except CancelledError:
                raise ConnectionError(f"{address}: the scheduler dropped the batch") from None
            else:
                if store is not None and certificate is not None:
                    store.receive(certificate)
                yield case, result


def _connect(address: str) -> Client:
    if not address:
        # Dask would start a cluster of its own.
        raise ConnectionError("the scheduler's address is empty")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise ConnectionError(f"{address}: cannot reach a Dask scheduler: {error}") from None


def _submit(client: Client, job: Job[T], case: Case, settings: Settings) -> tuple[Any, Store | None]:
    parcel = case.in_memory()
    store = None
    if settings.certificates is not None:
        store = Store(settings.certificates, parcel.digest(), settings.minsat)
    with warnings.catch_warnings():
        # Scattered data would be lost with its worker; an argument is kept by the scheduler.
        warnings.filterwarnings("ignore", "Sending large graph")
        stored = None if store is None else store.contents()
        return client.submit(_work, job, parcel, settings, stored, pure=False), store


def _work(job: Job[T], case: Case, settings: Settings, stored: bytes | None) -> tuple[T, bytes | None]:
    """The job's result, and the certificate if it is a new one. Dask clears a dead worker's folder."""
    with tempfile.TemporaryDirectory(dir=get_worker().local_directory) as folder:
        scratch = Path(folder)
        if settings.certificates is None:
            return job(case, settings, scratch), None
        store = Store(scratch / "certificates", case.digest(), settings.minsat)
        if stored is not None:
            store.receive(stored)
        result = job(case, replace(settings, certificates=store.path.parent), scratch)
        certificate = store.contents()
        return result, None if certificate == stored else certificate
