"""Temporary files. When one cannot be written, the message names its folder and how to choose another."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, cast


def spool(memory_bytes: int = 0) -> IO[bytes]:
    """A binary file without a name, so that not even a killed process leaves it behind.

    It stays in memory until it outgrows `memory_bytes` or is asked for its `fileno`. A process that shares
    it must `flush`: closing drops what is unwritten.
    """
    return cast(IO[bytes], _Spool(memory_bytes))


def is_spool(file: object) -> bool:
    return isinstance(file, _Spool)


@contextmanager
def writing_temporary(folder: str | os.PathLike[str] | None = None) -> Iterator[None]:
    """Lay the block's `OSError` to the temporary folder, and not to the output that its data is meant for."""
    try:
        yield
    except OSError as error:
        cause = f"{error.strerror} for a temporary file; TMPDIR chooses the folder"
        raise OSError(error.errno, cause, os.fspath(folder or _temporary_folder())) from None


def _temporary_folder() -> str:
    import tempfile

    try:
        return tempfile.gettempdir()
    except OSError:
        return os.environ.get("TMPDIR") or "/tmp"


class _Spool(io.BufferedIOBase):
    def __init__(self, memory_bytes: int) -> None:
        self._memory_bytes = memory_bytes
        self._file: IO[bytes] = io.BytesIO()

    def readable(self) -> bool:
        return True

    writable = seekable = readable

    def write(self, data: Any) -> int:
        if isinstance(self._file, io.BytesIO) and self._file.tell() + len(data) > self._memory_bytes:
            self._move_to_disk()
        return int(self._call("write", data))

    def read(self, size: int | None = -1) -> bytes:
        return bytes(self._call("read", size))

    read1 = read

    def readline(self, size: int | None = -1) -> bytes:
        return bytes(self._call("readline", size))

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return int(self._call("seek", offset, whence))

    def tell(self) -> int:
        return self._file.tell()

    def truncate(self, size: int | None = None) -> int:
        return int(self._call("truncate", size))

    def flush(self) -> None:
        if not self._file.closed:
            self._call("flush")

    def fileno(self) -> int:
        self._move_to_disk()
        return self._file.fileno()

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()
        super().close()

    def _call(self, method: str, *arguments: object) -> Any:
        """Any of them may write what was buffered."""
        try:
            return getattr(self._file, method)(*arguments)
        except OSError:
            with writing_temporary():
                raise

    def _move_to_disk(self) -> None:
        if isinstance(memory := self._file, io.BytesIO):
            from tempfile import TemporaryFile

            with writing_temporary():
                self._file = TemporaryFile()  # noqa: SIM115 (closed by `close`)
                self._file.write(memory.getbuffer())
                self._file.seek(memory.tell())
