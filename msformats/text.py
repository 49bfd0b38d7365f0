"""Turns a file, however it was saved, into a stream of plain text. Every reader starts here.

The content decides the compression and the encoding. Nothing seeks, so pipes work as files do.
"""

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
from typing import IO, Any

from msformats.errors import InputError

Source = str | os.PathLike[str] | IO[bytes]
"""A path, `-` for standard input, or an open binary file, which is left open."""

Poll = Callable[[], None]
"""Called between blocks and while a pipe is silent. It may raise to end the reading."""

BLOCK_BYTES = 1 << 18
OPENING_BYTES = 8
POLL_SECONDS = 0.1

ESCAPE = "\x1b"
COLOUR_CODES = "the line has a terminal's colour codes: write the file again with colours switched off"

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
# With no mark, the zero bytes of the first ASCII characters show the encoding.
ZERO_PATTERNS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz", b"BZh": "bzip2"}
OTHER_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf\x27\x1c": "7z"}


def name_of(source: Source) -> str:
    """What messages call the source."""
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == "-" else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


def byte_blocks(source: Source, poll: Poll | None = None) -> Iterator[bytes]:
    """The file's bytes, decompressed if they are gzip, xz or bzip2."""
    name = name_of(source)
    try:
        with _opened(source) as file:
            opening, blocks = peek(_read_blocks(file, poll))
            for magic, archive in OTHER_ARCHIVES.items():
                if opening.startswith(magic):
                    raise InputError(
                        name, 1, f"this is a {archive} file: unpack it, or use gzip, xz or bzip2"
                    )
            for magic, kind in COMPRESSIONS.items():
                if opening.startswith(magic):
                    from msformats.compression import decompressed

                    blocks = decompressed(blocks, kind, name, BLOCK_BYTES)
            for block in blocks:
                yield block
                if poll is not None:
                    poll()
    except OSError as error:
        raise InputError(name, None, f"cannot read: {error.strerror or error}") from None


def text_blocks(source: Source, poll: Poll | None = None) -> Iterator[bytes]:
    """The text with no byte-order mark and `\\n` for every line end. A block may end inside a word.

    UTF-16 and UTF-32 become UTF-8. Other encodings pass as they are: only comments may leave ASCII.
    """
    return decoded(byte_blocks(source, poll))


def decoded(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """As `text_blocks`, from the result of `byte_blocks`."""
    after_return = False
    for block in _narrowed(iter(blocks)):
        if not block:
            continue
        if after_return:
            block = block.removeprefix(b"\n")
        after_return = block.endswith(b"\r")
        yield block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


def numbered_lines(source: Source, poll: Poll | None = None) -> Iterator[tuple[int, str]]:
    """Each line without its end, numbered from 1."""
    return enumerate(lines_of(text_blocks(source, poll)), 1)


def lines_of(blocks: Iterable[bytes]) -> Iterator[str]:
    """The lines in the result of `text_blocks`."""
    unfinished: list[bytes] = []
    for block in blocks:
        whole, line_end, rest = block.rpartition(b"\n")
        if line_end:
            yield from b"".join([*unfinished, whole]).decode(errors="replace").split("\n")
            unfinished.clear()
        unfinished.append(rest)
    if last := b"".join(unfinished):
        yield last.decode(errors="replace")


def peek(blocks: Iterator[bytes], size: int = OPENING_BYTES) -> tuple[bytes, Iterator[bytes]]:
    """The first bytes, and all the blocks again, the first of which holds those bytes."""
    first = b""
    for block in blocks:
        first += block
        if len(first) >= size:
            break
    return first[:size], chain([first], blocks)


def quoted(word: str) -> str:
    """A word from a file, made short and harmless for a message."""
    return repr(word if len(word) <= 24 else word[:21] + "...")


def _opened(source: Source) -> AbstractContextManager[IO[bytes]]:
    if source == "-":
        if sys.stdin is None:
            raise OSError("it is closed")
        return nullcontext(sys.stdin.buffer)
    if isinstance(source, str | os.PathLike):
        return open(source, "rb")
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise TypeError(f"expected a path or a binary file, not {type(source).__name__}")
    return nullcontext(source)


def _read_blocks(file: Any, poll: Poll | None) -> Iterator[bytes]:
    read = getattr(file, "read1", file.read)
    may_stall = os.name == "posix" and isinstance(file, io.BufferedReader) and not file.seekable()
    while True:
        if may_stall and poll is not None:
            _wait_for_input(file, poll)
        if not (block := read(BLOCK_BYTES)):
            return
        yield block


def _wait_for_input(file: IO[bytes], poll: Poll) -> None:
    import selectors

    with selectors.PollSelector() as waiting:
        waiting.register(file, selectors.EVENT_READ)
        while not waiting.select(POLL_SECONDS):
            poll()


def _narrowed(blocks: Iterator[bytes]) -> Iterator[bytes]:
    opening, blocks = peek(blocks)
    mark = next((mark for mark in BYTE_ORDER_MARKS if opening.startswith(mark)), b"")
    zeros = "".join("x" if byte else "0" for byte in opening[:4])
    encoding = BYTE_ORDER_MARKS.get(mark) or ZERO_PATTERNS.get(zeros, "utf-8")
    blocks = chain([next(blocks).removeprefix(mark)], blocks)
    if encoding == "utf-8":
        return blocks
    return (text.encode() for text in codecs.iterdecode(blocks, encoding, errors="replace"))
