"""Inputs that are either a file here or the bytes of a file elsewhere. Errors carry the user's name."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from msformats.errors import InputError
from msformats.output import UnwritableError
from msformats.text import byte_blocks, numbered_lines

COMPRESSION_MARKS = (b"\x1f\x8b", b"\xfd7zXZ\x00", b"BZh")


@contextmanager
def opened(source: Path | bytes, name: str) -> Iterator[BinaryIO]:
    """The file bears the user's name for it, which readers put in their messages and may take as a hint."""
    try:
        raw = io.BytesIO(source) if isinstance(source, bytes) else io.FileIO(source)
    except OSError as error:
        raise InputError(name, None, str(error.strerror)) from None
    raw.name = name
    with raw if isinstance(raw, io.BytesIO) else io.BufferedReader(raw) as file:
        yield file


def read_whole(source: Path | bytes, name: str) -> bytes:
    with opened(source, name) as file:
        return file.read()


def is_compressed(source: Path | bytes, name: str) -> bool:
    with opened(source, name) as file:
        return file.read(6).startswith(COMPRESSION_MARKS)


def plain_blocks(source: Path | bytes, name: str) -> Iterator[bytes]:
    with opened(source, name) as file:
        yield from byte_blocks(file)


def word_lines(source: Path | bytes, name: str) -> Iterator[list[str]]:
    """The lines that are not comments, in lower case."""
    with opened(source, name) as file:
        for _, line in numbered_lines(file):
            words = line.lower().split()
            if words and not words[0].startswith("c"):
                yield words


def first_words(source: Path | bytes, name: str) -> list[str]:
    return next(word_lines(source, name), [])


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UnwritableError(error.errno, error.strerror, str(path)) from None
