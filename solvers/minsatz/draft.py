"""Steps that reach the certificate only if they turn out to be needed.

A scope cannot be left before it is refuted, and an unfinished search adds nothing to the bounds. So each
search writes a draft, and one that is stopped leaves no trace. Models go straight to the certificate: an
early one does no harm.
"""

from msformats.proof import ProofWriter
from msformats.spool import spool

MEMORY_BYTES = 1 << 26
CHUNK_BYTES = 1 << 18


class Draft:
    def __init__(self, certificate: ProofWriter, *, relocatable: bool = False) -> None:
        """Unless it is relocatable, no other step may add a clause before it is committed."""
        self.certificate = certificate
        self.text = spool(MEMORY_BYTES)
        self.writer = certificate.part(self.text, relocatable=relocatable)
        self.first_id = certificate.next_id

    @property
    def size(self) -> int:
        """About the bytes that a commit would copy."""
        return self.text.tell()

    def commit(self) -> None:
        """Move the steps so far to the certificate. More may follow."""
        self.writer.flush()
        self.text.truncate()
        self.text.seek(0)
        while chunk := self.text.read(CHUNK_BYTES):
            self.certificate.splice(chunk)
        self.text.seek(0)
        self.certificate.next_id += self.writer.next_id - self.first_id
        self.first_id = self.writer.next_id

    def close(self) -> None:
        self.text.close()
