"""Writes a certificate through one buffer, and counts its ids and variables.

Compiled engines build a step word by word with the inline methods of `proof.pxd`. Python code calls
`step` and `adding`. Whoever writes `assume` and `end` puts `next_id` back as the format says.

An id that a step cites goes through `cite`, or `cited` in Python, which choose its form for the version.
"""

import io
import os
import stat

cimport cython
from libc.stdint cimport UINT64_MAX, int64_t, uint64_t
from libc.string cimport memcpy

from msformats.formula cimport Formula

from msformats.spool import is_spool


@cython.final
cdef class ProofWriter:
    def __init__(self, sink, Formula formula, bint minsat=False, *, bint header=True, int version=1):
        """`sink` has a `write` that takes all the bytes it is given."""
        cdef size_t index
        cdef int group
        if version not in (1, 2):
            raise ValueError(f"the certificate format must be 1 or 2, not {version}")
        self.sink = sink
        self.version = version
        for group in range(GROUP):
            self.digit_groups[4 * group] = c"0" + group // 1000
            self.digit_groups[4 * group + 1] = c"0" + group // 100 % 10
            self.digit_groups[4 * group + 2] = c"0" + group // 10 % 10
            self.digit_groups[4 * group + 3] = c"0" + group % 10
        self.next_id = formula.first_inequality_id(minsat) + formula.degrees.size()
        self.next_variable = formula.variables + 1
        if minsat:
            # The checker defines a variable for each longer soft clause as it loads the instance.
            for index in range(formula.size()):
                if not formula.is_hard(index) and formula.length(index) > 1:
                    self.next_variable += 1
        if header:
            self.line(f"p mscert {version} {'min' if minsat else 'max'}")

    def part(self, sink, *, bint relocatable=False):
        """A writer without a header, for steps that can be spliced in as the next ones.

        A relocatable part needs version 2. It cites its own clauses by relative ids alone, so it stays
        valid when other steps have added clauses before it is spliced in.
        """
        if relocatable and self.version == 1:
            raise ValueError("version 1 has no relative ids")
        cdef ProofWriter part = ProofWriter(sink, Formula(), header=False, version=self.version)
        part.next_id, part.next_variable, part.classic = self.next_id, self.next_variable, self.classic
        part.own_from = self.own_from or (self.next_id if relocatable else 0)
        return part

    @property
    def is_relocatable(self):
        return self.own_from != 0

    def restart(self, *, bint classic):
        """Drop what is written, header and all, which is possible only before the first flush."""
        if self.flushed:
            raise RuntimeError("the certificate has begun and cannot start again")
        self.used = 0
        self.classic = classic

    cpdef int flush(self) except -1:
        cdef bytes data = self.buffer[:self.used]
        self.used = 0
        if data:
            self.flushed += len(data)
            self.sink.write(data)
        return 0

    cdef char* write_long(self, char* out, uint64_t value) noexcept:
        out = self.write_digits(out, value // GROUP)
        memcpy(out, self.digit_groups + 4 * (value % GROUP), 4)
        return out + 4

    cdef char* write_wide(self, char* out, uint128 value) noexcept:
        if value <= UINT64_MAX:
            return self.write_digits(out, <uint64_t>value)
        out = self.write_wide(out, value // GROUP)
        memcpy(out, self.digit_groups + 4 * <size_t>(value % GROUP), 4)
        return out + 4

    def splice(self, bytes data):
        """Add text as it is. The caller accounts for the ids and variables in it."""
        cdef size_t length = len(data)
        if self.used + length <= BUFFER_BYTES:
            memcpy(self.buffer + self.used, <const char*>data, length)
            self.used += length
        else:
            self.flush()
            self.flushed += length
            self.sink.write(data)

    def splice_file(self, steps):
        """Add all that a binary file holds."""
        steps.seek(0)
        while block := steps.read(BUFFER_BYTES):
            self.splice(block)

    @property
    def can_rewind(self):
        """Whether the sink is memory, a spool or a plain file, and is written at its end."""
        sink = self.sink
        if is_spool(sink):
            return True
        if isinstance(sink, io.BytesIO):
            return sink.tell() >= sink.getbuffer().nbytes
        if not isinstance(getattr(sink, "raw", sink), io.FileIO):
            return False
        status = os.fstat(sink.fileno())
        return stat.S_ISREG(status.st_mode) and sink.tell() >= status.st_size

    def mark(self):
        """The present place, for `rewind`."""
        return self.flushed + self.used, self.next_id, self.next_variable

    def rewind(self, mark):
        """Take back all that was written since the mark, models included. It needs `can_rewind`."""
        length, self.next_id, self.next_variable = mark
        if length < self.flushed:
            self.sink.truncate(self.sink.seek(length - self.flushed, io.SEEK_END))
            self.flushed = length
        self.used = length - self.flushed

    def line(self, str text):
        self.splice(f"{text}\n".encode())

    def comment(self, str text):
        for part in text.splitlines():
            self.line(f"c {part}")

    def cited(self, int64_t id):
        """The number by which the next step cites this id."""
        cdef int64_t distance = self.next_id - id
        return -distance if self.is_relative(id, distance) else id

    def step(self, str rule, *words):
        self.line(" ".join(["t", rule, *map(str, words)]))

    def adding(self, str rule, clauses, *words):
        """Write a step that adds so many clauses, and return the id of the first."""
        first = self.next_id
        self.step(rule, first if self.version == 1 else "+", *words)
        self.next_id += clauses
        return first
