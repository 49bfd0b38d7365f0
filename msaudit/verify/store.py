"""Keeps the certificate of an instance, compressed, under the instance's hash.

Nothing kept is trusted: it is checked at each use. A file appears whole or not at all, so runs can share
the folder without a lock.
"""

import gzip
import shutil
from pathlib import Path

from msformats.output import replacing

# Higher levels take several times as long as the search that wrote the certificate.
COMPRESSION_LEVEL = 1


class Store:
    def __init__(self, folder: Path, digest: str, minsat: bool) -> None:
        self.path = folder / f"{digest}.{'min' if minsat else 'max'}.cert.gz"

    def keep(self, certificate: Path) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with (
            certificate.open("rb") as plain,
            replacing(self.path) as file,
            gzip.GzipFile("", "wb", COMPRESSION_LEVEL, file, mtime=0) as packed,
        ):
            shutil.copyfileobj(plain, packed)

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
