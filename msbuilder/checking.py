"""`--check`: the checker replays the certificate while it is written, so no copy of it is kept.

The checker reads the instance's own bytes with its own reader, as it would in a separate run.
"""

import io
import os
from contextlib import suppress
from threading import Thread
from typing import IO, cast

import mschecker
from msformats.formula import Formula
from msformats.objects import Instance
from msformats.result import Result
from msformats.text import Source, byte_blocks, name_of
from msformats.wcnf import write_instance
from solvers.session import Session


class _Copy(io.BytesIO):
    name: str


def readable_twice(instance: Instance, session: Session) -> Instance:
    """The instance, or a copy in memory if it is a stream."""
    if isinstance(instance, str | os.PathLike):
        if instance != "-" and os.path.isfile(instance):
            return instance
    elif not hasattr(instance, "read"):
        return instance
    source, copy = cast(Source, instance), _Copy()
    copy.name = name_of(source)
    copy.writelines(byte_blocks(source, session.poll))
    copy.seek(0)
    return copy


class CheckedSink:
    """Passes what is written on to `sink` and, through a pipe, to a thread that runs the checker."""

    def __init__(self, sink: IO[bytes], instance: Instance, formula: Formula, minsat: bool) -> None:
        self._sink, self._maximise = sink, formula.maximise
        self._outcome: mschecker.Result | Exception = RuntimeError("the checker gave no verdict")
        source = _as_file(instance, formula)
        reading, writing = os.pipe()
        self._pipe = open(writing, "wb")  # noqa: SIM115
        self._thread = Thread(target=self._check, args=(source, reading, minsat), daemon=True)

    @property
    def file(self) -> IO[bytes]:
        return cast(IO[bytes], self)

    def __enter__(self) -> "CheckedSink":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finish()

    def write(self, data: bytes) -> None:
        self._sink.write(data)
        try:
            self._pipe.write(data)
        except BrokenPipeError:
            self.verdict()
            raise

    def confirm(self, claimed: Result) -> None:
        verdict = self.verdict()
        # The best model's value must be the same. The other bound may be better than claimed.
        found = verdict.lower == claimed.lower if self._maximise else verdict.upper == claimed.upper
        if not found or verdict.lower < claimed.lower or verdict.upper > claimed.upper:
            raise RuntimeError(
                f"internal error: the engine claims the bounds {claimed.lower} and {claimed.upper}, "
                f"but its certificate proves {verdict.lower} and {verdict.upper}"
            )

    def _check(self, instance: Source, reading: int, minsat: bool) -> None:
        with open(reading, "rb") as certificate:
            try:
                self._outcome = mschecker.check(instance, certificate, minsat=minsat)
            except Exception as error:
                self._outcome = error

    def _finish(self) -> None:
        with suppress(BrokenPipeError):
            self._pipe.close()
        self._thread.join()

    def verdict(self) -> mschecker.Result:
        """Ends the certificate. Raises RuntimeError unless the checker accepts it."""
        self._finish()
        if isinstance(self._outcome, mschecker.InputError):
            raise RuntimeError(f"the checker cannot read the instance: {self._outcome}")
        if isinstance(self._outcome, Exception):
            raise self._outcome
        if self._outcome.status == "rejected":
            raise RuntimeError(f"internal error: the checker rejects the certificate: {self._outcome.reason}")
        return self._outcome


def _as_file(instance: Instance, formula: Formula) -> Source:
    if isinstance(instance, str | os.PathLike):
        return instance
    if not hasattr(instance, "read"):
        instance = _Copy()
        instance.name = "<formula>"
        write_instance(formula, instance)
    file = cast(IO[bytes], instance)
    file.seek(0)
    return file
