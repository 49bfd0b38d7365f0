"""Unpacks gzip, xz and bzip2 a block at a time. Members may follow each other, as `cat` joins them."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Iterator
from typing import Any

from msformats.errors import InputError
from msformats.text import BLOCK_BYTES


class _BlockFile(io.RawIOBase):
    """Blocks as the file that the standard library's decompressors want."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self._block = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self._block.readinto(buffer):
            return count
        self._block = io.BytesIO(next(self._blocks, b""))
        return self._block.readinto(buffer)


def decompressed(blocks: Iterator[bytes], opening: bytes, name: str) -> Iterator[bytes]:
    packed = io.BufferedReader(_BlockFile(blocks))
    file: io.BufferedIOBase
    if opening.startswith(b"BZh"):
        kind, file = "bzip2", bz2.BZ2File(packed)
    elif opening.startswith(b"\x1f\x8b"):
        kind, file = "gzip", gzip.GzipFile(fileobj=packed)
    else:
        kind, file = "xz", lzma.LZMAFile(packed)
    line = 1
    try:
        with file:
            while block := file.read1(BLOCK_BYTES):
                line += block.count(b"\n")
                yield block
    except EOFError:
        raise InputError(name, line, f"the {kind} data is cut off") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(name, line, f"the {kind} data is damaged: {error}") from None
