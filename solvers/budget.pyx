"""Tells a search when to stop: at a deadline, on request, or after so much work.

Work is counted in units of about one clause visit, some 100 million a second. Choices that depend on
work alone repeat exactly, which choices by the clock would not.
"""

from contextlib import contextmanager
from time import monotonic

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport UINT64_MAX, uint64_t

cdef uint64_t POLL_INTERVAL = 1 << 19


@cython.final
cdef class Budget:
    def __init__(self, seconds=None):
        self.deadline = INFINITY if seconds is None else monotonic() + seconds
        self.work_limit = UINT64_MAX

    def stop(self):
        """End the run. A signal handler or another thread may call this."""
        self.stopped = True
        self.next_poll = 0

    def spend(self, uint64_t work):
        """Count the work, and tell whether the search must end. Once true, it stays true."""
        return self.charge(work)

    cpdef bint poll(self) except -1:
        """Let signal handlers, other threads and `on_poll` run; tell whether the search must end."""
        with nogil:
            pass
        PyErr_CheckSignals()
        if self.on_poll is not None:
            self.on_poll()
        if self.deadline != INFINITY and monotonic() >= self.deadline:
            self.stopped = True
        if self.stopped or self.work >= self.work_limit:
            self.next_poll = 0
            return True
        self.next_poll = min(self.work + POLL_INTERVAL, self.work_limit)
        return False

    @property
    def seconds_left(self):
        return max(0.0, self.deadline - monotonic())

    @property
    def work_left(self):
        if self.work_limit == UINT64_MAX:
            return INFINITY
        return self.work_limit - min(self.work, self.work_limit)

    @contextmanager
    def limited(self, work):
        """Within the block the budget also ends after so much more work. `stopped` is not set by that."""
        outer_limit = self.work_limit
        self.work_limit = min(outer_limit, self.work + int(work))
        self.next_poll = 0
        try:
            yield
        finally:
            self.work_limit = outer_limit
            self.next_poll = 0

    @contextmanager
    def unlimited(self):
        """For work that cannot pause, such as loading. Past a limit, each of its charges would be a poll."""
        outer_limit, self.work_limit = self.work_limit, UINT64_MAX
        try:
            yield
        finally:
            self.work_limit = outer_limit
            self.next_poll = 0
