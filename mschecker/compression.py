"""Unpacks gzip, xz and bzip2 a block at a time.

`lzma.open` and `bz2.open` drop what follows a member without a word, which would lose an instance's clauses.
Here only zeros or another member may follow.
"""

import bz2
import lzma
import zlib
from collections.abc import Iterator
from typing import Any

from mschecker.faults import Fault


def decompressed(blocks: Iterator[bytes], opening: bytes, block_bytes: int) -> Iterator[bytes]:
    member: Any = None
    try:
        for packed in blocks:
            while member is not None or (packed := packed.lstrip(b"\0")):
                member = member or _decompressor(opening)
                block = member.decompress(packed, block_bytes)
                packed = getattr(member, "unconsumed_tail", b"")  # The other two keep it themselves.
                if block:
                    yield block
                if member.eof:
                    member, packed = None, member.unused_data
                elif not block and not packed:
                    break
    except (OSError, lzma.LZMAError, zlib.error):
        raise Fault("the compressed file is damaged, or joined to another") from None
    if member is not None:
        raise Fault("the compressed file is cut off")


def _decompressor(opening: bytes) -> Any:
    if opening.startswith(b"BZh"):
        return bz2.BZ2Decompressor()
    if opening.startswith(b"\x1f\x8b"):
        return zlib.decompressobj(zlib.MAX_WBITS | 16)
    return lzma.LZMADecompressor(lzma.FORMAT_XZ)
