"""Unpacks gzip, xz and bzip2 a block at a time. Members may follow each other, as `cat` joins them.

The standard library's file classes are not used: two of them drop in silence whatever follows a member
and is not one, and with it the end of the instance.
"""

import bz2
import lzma
import zlib
from collections.abc import Callable, Iterator

from msformats.errors import InputError


class _GzipDecompressor:
    """zlib behind the interface that bz2 and lzma share."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.needs_input = True
        self.eof = False
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        block = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.needs_input = len(block) < max_length
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return block


_Decompressor = _GzipDecompressor | lzma.LZMADecompressor | bz2.BZ2Decompressor
DECOMPRESSORS: dict[str, Callable[[], _Decompressor]] = {
    "gzip": _GzipDecompressor,
    "xz": lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ),
    "bzip2": bz2.BZ2Decompressor,
}


def decompressed(blocks: Iterator[bytes], kind: str, name: str, block_bytes: int) -> Iterator[bytes]:
    line = 1
    member: _Decompressor | None = None
    for data in blocks:
        # Zero bytes may pad the space between members.
        while member is not None or (data := data.lstrip(b"\0")):
            member = member or DECOMPRESSORS[kind]()
            try:
                block = member.decompress(data, block_bytes)
            except (OSError, zlib.error, lzma.LZMAError):
                raise InputError(name, line, f"the {kind} data is damaged, or joined to other data") from None
            line += block.count(b"\n")
            yield block
            data = b""
            if member.eof:
                data, member = member.unused_data, None
            elif member.needs_input:
                break
    if member is not None:
        raise InputError(name, line, f"the {kind} data is cut off")
