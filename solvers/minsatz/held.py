"""Holds back the text of an unfinished branch.

A scope cannot be left before it is refuted, and a bound written inside one is dropped with it. So the
steps of each outermost branch reach the certificate only when it is complete. An interrupted search
discards them, and is then free to write the bound of the root.
"""

from typing import IO

from msformats.proof import ProofWriter

CHUNK_BYTES = 1 << 18
MEMORY_CHUNKS = 512


class HeldProof:
    """Steps go to `writer`. Models may go straight to the certificate: an early one does no harm."""

    def __init__(self, certificate: ProofWriter) -> None:
        self.certificate = certificate
        self.writer = certificate.part(self)
        # Old chunks stay until new ones replace them, which spares the allocator fresh pages for each branch.
        self.chunks: list[bytes] = []
        self.chunks_held = 0
        self.overflow: IO[bytes] | None = None

    def write(self, data: bytes) -> None:
        if self.chunks_held < MEMORY_CHUNKS:
            self.chunks[self.chunks_held : self.chunks_held + 1] = [data]
            self.chunks_held += 1
            return
        if self.overflow is None:
            from tempfile import TemporaryFile

            self.overflow = TemporaryFile()  # noqa: SIM115 (closed by `discard`)
        self.overflow.write(data)

    def commit(self) -> None:
        self.writer.flush()
        for chunk in self.chunks[: self.chunks_held]:
            self.certificate.splice(chunk)
        if self.overflow is not None:
            self.overflow.seek(0)
            while chunk := self.overflow.read(CHUNK_BYTES):
                self.certificate.splice(chunk)
        self.certificate.next_id = self.writer.next_id
        self.discard()

    def discard(self) -> None:
        """Forget what was written since the last commit."""
        self.writer.flush()
        self.writer.next_id = self.certificate.next_id
        self.chunks_held = 0
        if self.overflow is not None:
            self.overflow.close()
            self.overflow = None
