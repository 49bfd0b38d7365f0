"""Output that replaces an earlier file only once it is whole."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

Target = str | os.PathLike[str] | IO[bytes] | None
"""A path, `-` or None for standard output, or an open binary file, which is left open."""

WRITE_ERRORS = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EPIPE, errno.EIO, errno.EBADF}


class UnwritableError(OSError):
    """The output could not even be opened, which is the caller's mistake and no fault of the run."""


@contextmanager
def replacing(target: Target) -> Iterator[IO[bytes]]:
    """A binary file to write. If the block raises, a path keeps what it had, and no other file is left."""
    if target is None or target == "-":
        if sys.stdout is None:
            raise UnwritableError(errno.EBADF, "it is closed", "<stdout>")
        name, writing = "<stdout>", _borrowed(sys.stdout.buffer)
    elif isinstance(target, str | os.PathLike):
        name = os.fspath(target)
        writing = _in_place(name) if _is_stream(name) else _drafted(name)
    else:
        name, writing = "<stream>", _borrowed(target)
    try:
        with writing as sink:
            yield sink
    except OSError as error:
        if error.filename is None and error.errno in WRITE_ERRORS:
            error.filename = name
        raise


def refuse_overwriting(target: Target, *sources: object) -> None:
    """Raise if writing the target would destroy one of the sources."""
    if not isinstance(target, str | os.PathLike) or target == "-" or not os.path.isfile(target):
        return
    for source in sources:
        if (
            isinstance(source, str | os.PathLike)
            and os.path.isfile(source)
            and os.path.samefile(source, target)
        ):
            raise UnwritableError(errno.EEXIST, "it is also an input", os.fspath(target))


def _is_stream(path: str) -> bool:
    """Whether the path is a device, a pipe or an open descriptor, which cannot be replaced."""
    if path.startswith(("/dev/fd/", "/dev/std", "/proc/self/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def _opening(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UnwritableError(error.errno, error.strerror, path) from None


@contextmanager
def _borrowed(file: Any) -> Iterator[IO[bytes]]:
    if isinstance(file, io.TextIOBase) or not hasattr(file, "write"):
        raise TypeError(f"expected a path or a binary file, not {type(file).__name__}")
    if isinstance(file, io.FileIO):
        # An unbuffered file may take only a part of what it is given.
        with open(file.fileno(), "wb", closefd=False) as buffered:
            yield buffered
    else:
        yield file
        if hasattr(file, "flush"):
            file.flush()


@contextmanager
def _in_place(path: str) -> Iterator[IO[bytes]]:
    with _opening(path):
        descriptor = os.open(path, os.O_WRONLY | os.O_APPEND)
    with open(descriptor, "wb") as file:
        yield file


@contextmanager
def _drafted(path: str) -> Iterator[IO[bytes]]:
    final = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(final), f".mscert-{os.urandom(8).hex()}.part")
    try:
        with _opening(path):
            mode = _mode_to_keep(path)
            nameless = _open_nameless(os.path.dirname(final))
            file = nameless or open(draft, "xb")  # noqa: SIM115
        with file:
            yield file
            if nameless is not None:
                _give_name(nameless, draft)
        if mode is not None:
            os.chmod(draft, mode)
        os.replace(draft, final)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise


def _mode_to_keep(path: str) -> int | None:
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        if not os.path.basename(path):
            raise
        return None
    if not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return stat.S_IMODE(mode)


def _open_nameless(folder: str) -> IO[bytes] | None:
    """Where the system has them, a file with no name, of which even a killed process leaves nothing."""
    try:
        return open(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "r+b")
    except (AttributeError, OSError):
        return None


def _give_name(file: IO[bytes], path: str) -> None:
    file.flush()
    try:
        # Only with a descriptor argument, unused for an absolute path, does Python follow the link.
        os.link(f"/proc/self/fd/{file.fileno()}", path, src_dir_fd=file.fileno())
    except OSError:
        from shutil import copyfileobj

        file.seek(0)
        with open(path, "xb") as named:
            copyfileobj(file, named)
