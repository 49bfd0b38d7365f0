"""CaDiCaL with its LIDRUP trace, the incremental proof format in which each lemma names its antecedents.

This is the one module that knows PySAT's internals. It calls the extension `pysolvers` directly, because
`pysat.solvers` is slow to import and swaps the SIGINT handler during a call. Solvers share no state, so
each thread may have its own.
"""

import fcntl
import os
import resource
from collections.abc import Iterable, Sequence
from functools import cache
from typing import IO, Self

import pysolvers

from msformats.spool import spool
from solvers.budget import Budget

NEEDED_VERSION = "python-sat>=1.9.dev24,<1.10"
# PySAT cannot interrupt CaDiCaL, so a call is cut into slices. Counted ones repeat; timed ones would not.
SLICE_CONFLICTS = 250
WORK_PER_CALL = 3000
WORK_PER_CONFLICT = 4000
WORK_PER_PROPAGATION = 15
NO_ROOM = "memory is full" if hasattr(os, "memfd_create") else "the temporary folder (TMPDIR) is full"
# The main-thread flag of pysolvers, which would install a signal handler.
_LEAVE_SIGNALS_ALONE = 0


class _BrokenTrace(OSError):
    """A call's trace does not end as LIDRUP does, for no reason that can be seen."""


class Cadical:
    """An incremental solver. Close it, or use it in a `with` block.

    The trace has `i ID LITERALS 0` for each clause in the order added, `l ID LITERALS 0 HINTS 0` for a
    lemma, and `u ASSUMPTIONS 0 HINTS 0` for a core. Its other lines can be skipped.
    """

    def __init__(self, *, seed: int = 0) -> None:
        _require_expected_trace()
        self._start(seed)

    def _start(self, seed: int) -> None:
        self._solver = pysolvers.cadical300_new()
        self._file = _nameless_file()
        # Factoring would add variables that no certificate defines.
        options = {"lidrup": 1, "binary": 0, "factor": 0, "seed": seed % 2_000_000_000}
        for name, value in options.items():
            pysolvers.cadical300_set(self._solver, name, value)
        self._stream = pysolvers.cadical300_tracepr(self._solver, self._file)
        self._unread: list[bytes] = []
        self._assumptions: Sequence[int] = ()
        self._work_charged = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if not self._file.closed:
            pysolvers.flushpr(self._stream)
            pysolvers.cadical300_del(self._solver, self._file)
            self._file.close()
            del self._solver, self._stream

    def add_clause(self, literals: Iterable[int]) -> None:
        pysolvers.cadical300_add_cl(self._solver, literals)

    def solve(self, assumptions: Sequence[int], budget: Budget, conflicts: int | None = None) -> bool | None:
        """Tell whether there is a model, or None if the budget ends or about so many conflicts pass first."""
        self._assumptions = assumptions
        while not budget.spend(WORK_PER_CALL + WORK_PER_PROPAGATION * len(assumptions)):
            allowed = SLICE_CONFLICTS if conflicts is None else min(conflicts, SLICE_CONFLICTS)
            pysolvers.cadical300_cbudget(self._solver, allowed)
            status: int = pysolvers.cadical300_solve_lim(self._solver, assumptions, _LEAVE_SIGNALS_ALONE)
            self._collect_trace()
            self._charge(budget)
            if status:
                return status > 0
            if conflicts is not None:
                conflicts -= allowed
                if conflicts <= 0:
                    break
            budget.poll()
        return None

    def model(self) -> list[int]:
        """After a satisfiable call: a literal for each variable up to the highest that was added."""
        return pysolvers.cadical300_model(self._solver) or []

    def core(self) -> list[int]:
        """After an unsatisfiable call: the assumptions that its refutation needs."""
        return pysolvers.cadical300_core(self._solver, self._assumptions) or []

    def read_trace(self) -> bytes:
        """What was traced from the last reading to the end of the last call. It ends with a whole line."""
        data = b"".join(self._unread)
        self._unread.clear()
        return data

    def _collect_trace(self) -> None:
        """Empty the file, so that it never holds more than one slice."""
        pysolvers.flushpr(self._stream)
        self._file.seek(0)
        data = self._file.read()
        self._file.truncate(0)
        # CaDiCaL ignores failed writes. But every call ends its trace with a status, then a model or a core.
        status = max(data.rfind(b"SATISFIABLE"), data.rfind(b"UNKNOWN"))
        if status < 0 or not data.endswith(b"\n") or data.endswith(b"SATISFIABLE\n"):
            raise _why_cut_short(len(data))
        self._unread.append(data)

    def _charge(self, budget: Budget) -> None:
        counts = pysolvers.cadical300_acc_stats(self._solver)
        work = WORK_PER_CONFLICT * counts["conflicts"] + WORK_PER_PROPAGATION * counts["propagations"]
        budget.spend(work - self._work_charged)
        self._work_charged = work


def _nameless_file() -> IO[bytes]:
    """A file that nothing can leave behind. Writes go to its end, so it can be emptied under the writer."""
    file: IO[bytes]
    if hasattr(os, "memfd_create"):
        file = os.fdopen(os.memfd_create("lidrup"), "r+b", buffering=0)
    else:
        with spool() as temporary:
            file = os.fdopen(os.dup(temporary.fileno()), "r+b", buffering=0)
    fcntl.fcntl(file, fcntl.F_SETFL, os.O_APPEND)
    return file


def _why_cut_short(size: int) -> OSError:
    """CaDiCaL keeps the error to itself. With no errno, this is not taken for a fault of the output."""
    limit, _ = resource.getrlimit(resource.RLIMIT_FSIZE)
    cause = "no space is left for the SAT solver's trace"
    if 0 <= limit <= size:  # The limit holds for a file in memory too.
        return OSError(f"{cause}: the file-size limit (ulimit -f) is {limit:,} bytes")
    return _BrokenTrace(f"{cause}: {NO_ROOM}")


@cache
def _require_expected_trace() -> None:
    """Refute two clauses under an assumption, and see that the trace says how."""
    try:
        probe = Cadical.__new__(Cadical)
        probe._start(seed=0)
        with probe:
            probe.add_clause([-1, 2])
            probe.add_clause([-1, -2])
            probe.solve([1], Budget())
            lines = [line.split() for line in probe.read_trace().splitlines()]
    except (AttributeError, TypeError, _BrokenTrace):
        lines = []
    inputs = [words[1:] for words in lines if words[0] == b"i"]
    hints = {hint for words in lines if words[0] in b"lu" for hint in words[words.index(b"0") + 1 : -1]}
    if (
        [words[1:] for words in inputs] != [[b"-1", b"2", b"0"], [b"-1", b"-2", b"0"]]
        or not hints >= {words[0] for words in inputs}
        or lines[-1][:3] != [b"u", b"1", b"0"]
    ):
        raise RuntimeError(
            f"this PySAT does not trace CaDiCaL's proofs as expected; install {NEEDED_VERSION}"
        )
