"""Keeps the certificate of an instance, compressed, under the instance's hash.

Nothing kept is trusted: it is checked at each use. A file appears whole or not at all, so runs can share
the folder without a lock.
"""

import gzip
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from msformats.output import replacing

# Higher levels take several times as long as the search that wrote the certificate.
COMPRESSION_LEVEL = 1


class Discard(Exception):
    """Raised while drafting, to leave the kept certificate as it is."""


class Store:
    def __init__(self, folder: Path, digest: str, minsat: bool) -> None:
        self.path = folder / f"{digest}.{'min' if minsat else 'max'}.cert.gz"

    @contextmanager
    def drafting(self) -> Iterator[IO[bytes]]:
        """A file whose contents are kept when the block ends well."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with (
            suppress(Discard),
            replacing(self.path) as file,
            gzip.GzipFile("", "wb", COMPRESSION_LEVEL, file, mtime=0) as packed,
        ):
            yield cast(IO[bytes], packed)

    def contents(self) -> bytes | None:
        try:
            return self.path.read_bytes()
        except FileNotFoundError:
            return None

    def receive(self, contents: bytes) -> None:
        """Keep what `contents` gave on another machine."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(self.path) as file:
            file.write(contents)
