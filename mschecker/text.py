"""Turns a file, however it was saved, into blocks of whole lines. Nothing seeks, so pipes work."""

from __future__ import annotations

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterator
from itertools import chain

from mschecker.faults import Fault, InputError
from mschecker.limits import MAX_LINE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

    Source = str | os.PathLike[str] | IO[bytes]
    OnBlock = Callable[["Text"], None]

BLOCK_BYTES = 1 << 18
OPENING_BYTES = 4096
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
UNMARKED = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf\x27\x1c": "7z"}


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == "-" else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


class Text:
    """A cursor over a file's lines. The compiled readers move it over many lines at once."""

    def __init__(self, source: Source, on_block: OnBlock | None = None) -> None:
        self.name, self.on_block = name_of(source), on_block
        self.block = b""  # Whole lines, each ending in \n.
        self.position = 0
        self.line = 0  # The number of the last line taken.
        self.opening = b""  # Set by `look_ahead`.
        self._blocks = _whole_lines(_decoded(_unpacked(_read(source))))

    def look_ahead(self) -> None:
        """Before anything is taken, read enough to tell the file's format."""
        ahead = b""
        try:
            while len(ahead) < OPENING_BYTES and (block := next(self._blocks, b"")):
                ahead += block
        except Fault as error:
            raise InputError(self.name, ahead.count(b"\n") + 1, str(error)) from None
        self.opening, self._blocks = ahead[:OPENING_BYTES], chain([ahead], self._blocks)

    def has_more(self) -> bool:
        if self.position == len(self.block):
            self.line += 1  # A fault met while reading is the next line's.
            self.block, self.position = next(self._blocks, b""), 0
            self.line -= 1
            if self.on_block is not None:
                self.on_block(self)
        return bool(self.block)

    def take_line(self) -> bytes:
        """Or the rest of the line, if a compiled reader has stopped inside it."""
        start, self.position = self.position, self.block.index(b"\n", self.position) + 1
        self.line += 1
        return self.block[start : self.position - 1]


def _read(source: Source) -> Iterator[bytes]:
    try:
        if source == "-":
            if sys.stdin is None:
                raise OSError("it is closed")
            yield from _blocks_of(sys.stdin.buffer)
        elif isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                yield from _blocks_of(file)
        elif isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
            raise TypeError(f"expected a path or a binary file, not {type(source).__name__}")
        else:
            yield from _blocks_of(source)
    except OSError as error:
        raise InputError(name_of(source), None, f"cannot read: {error.strerror or error}") from None


def _blocks_of(file: IO[bytes]) -> Iterator[bytes]:
    read = getattr(file, "read1", file.read)
    while block := read(BLOCK_BYTES):
        yield block


def _opening(blocks: Iterator[bytes]) -> bytes:
    """Take enough blocks to tell the kind of file."""
    opening = b""
    while len(opening) < 8 and (block := next(blocks, b"")):
        opening += block
    return opening


def _unpacked(blocks: Iterator[bytes]) -> Iterator[bytes]:
    opening = _opening(blocks)
    blocks = chain([opening], blocks)
    for magic, archive in ARCHIVES.items():
        if opening.startswith(magic):
            raise Fault(f"this is a {archive} file: unpack it, or use gzip, xz or bzip2")
    if opening.startswith((b"\x1f\x8b", b"\xfd7zXZ\0", b"BZh")):
        from mschecker.compression import decompressed

        blocks = decompressed(blocks, opening, BLOCK_BYTES)
    yield from blocks


def _decoded(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """UTF-16 and UTF-32 become UTF-8. Other encodings pass as they are: only comments may leave ASCII."""
    opening = _opening(blocks)
    mark = next((mark for mark in MARKS if opening.startswith(mark)), b"")
    zeros = "".join("x" if byte else "0" for byte in opening[:4])
    encoding = MARKS.get(mark) or UNMARKED.get(zeros, "utf-8")
    blocks = chain([opening.removeprefix(mark)], blocks)
    if encoding != "utf-8":
        blocks = (text.encode() for text in codecs.iterdecode(blocks, encoding, errors="replace"))
    yield from filter(None, blocks)


def _whole_lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    unfinished = bytearray()
    after_return = False
    for block in blocks:
        if after_return:
            block = block.removeprefix(b"\n")
        after_return = block.endswith(b"\r")
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if end := block.rfind(b"\n") + 1:
            yield b"".join((unfinished, memoryview(block)[:end]))
            unfinished.clear()
        unfinished += block[end:]
        if len(unfinished) > MAX_LINE_BYTES:
            raise Fault(f"the line is over the limit of {MAX_LINE_BYTES:,} bytes")
    if unfinished:
        yield bytes(unfinished) + b"\n"
