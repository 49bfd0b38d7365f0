"""The checker as Python callers see it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property, partial
from math import inf
from os import PathLike
from typing import IO, TYPE_CHECKING, NamedTuple, SupportsBytes, cast

from mschecker.faults import InputError
from mschecker.limits import MAX_VARIABLE
from mschecker.objective import Objective
from mschecker.objects import PysatFormula, as_file
from mschecker.verification import verify

if TYPE_CHECKING:
    from mschecker.interface import Entry, Replay
    from mschecker.text import Source

__all__ = ["Clause", "Inequality", "InputError", "Result", "Status", "Step", "check"]


class Status(StrEnum):
    OPTIMUM = "optimum"
    UNSATISFIABLE = "unsatisfiable"
    BOUNDS = "bounds"
    REJECTED = "rejected"


@dataclass(frozen=True)
class Result:
    """The optimum lies between `lower` and `upper`: integers, or `math.inf`.

    A rejected certificate proves nothing: its bounds are 0 and `math.inf`, and `reason` says what is wrong.
    With OPB the bounds are values of the file's objective, so `-math.inf` stands where none is known below.
    """

    status: Status
    lower: int | float
    upper: int | float
    reason: str | None = None
    _bits: bytes | None = field(default=None, repr=False)
    _objective: Objective = field(default_factory=Objective, repr=False, compare=False)

    def value(self, cost: int | float) -> int | float:
        """A cost, such as a `Step`'s bound, in the file's own terms. Only with OPB is that another number."""
        return self._objective.value(cost)

    @cached_property
    def model(self) -> tuple[int, ...] | None:
        """The certificate's model as signed literals, made on demand because it may have millions."""
        if self._bits is None:
            return None
        return tuple(variable if bit == ord("1") else -variable for variable, bit in enumerate(self._bits, 1))


class Clause(NamedTuple):
    id: int | None  # The classic dialect has no ids.
    literals: tuple[int, ...]
    weight: int | float  # math.inf if hard. A premise has its weight from before the step.


class Inequality(NamedTuple):
    """As it is stored: the coefficients of the true literals sum to at least the degree."""

    id: int
    literals: tuple[int, ...]
    coefficients: tuple[int, ...]
    degree: int

    @property
    def weight(self) -> float:
        """An inequality is always hard."""
        return inf


class Step(NamedTuple):
    """An accepted step, the header (rule `p`) or a comment (rule `c`), with the state after it."""

    line: int
    rule: str
    text: str
    premises: tuple[Clause | Inequality, ...]
    added: tuple[Clause | Inequality, ...]
    lower: int | float  # LB, but no more than a cutoff. In a scope it holds only under the assumptions.
    upper: int | float  # The least cost of a model.
    depth: int  # Open scopes.


def check(
    instance: str | PathLike[str] | IO[bytes] | PysatFormula | SupportsBytes,
    certificate: str | PathLike[str] | IO[bytes],
    *,
    minsat: bool = False,
    reference: bool = False,
    verified: bool = False,
    solution: str | PathLike[str] | IO[bytes] | None = None,
    on_step: Callable[[Step], object] | None = None,
    on_cost: Callable[[int, Clause], object] | None = None,
) -> Result:
    """Replay a certificate. Each file is a path, `-` or an open binary file, which is left open.

    The instance may also be PySAT's `WCNF`, `WCNFPlus`, `CNF` or `CNFPlus`, or come from `msgen`.
    Raises `InputError` if a file cannot be opened, or the instance or the solution is malformed.
    `on_step` sees each `Step`. Once it returns False, later steps come faster, without their clauses.
    `on_cost` sees the line and the `Clause` of each soft clause that the verified model pays for.
    `verified` runs the checker that is extracted from Coq, and raises `InputError` if that is not built.
    """
    if verified and (reference or on_step is not None):
        raise ValueError("verified=True goes with neither reference nor on_step")
    watch = None if on_step is None else partial(_show_step, on_step)
    file = as_file(instance)
    source = cast("Source", instance) if file is None else file
    try:
        verdict, clauses = verify(
            source,
            certificate,
            solution,
            minsat=bool(minsat),
            reference=reference,
            verified=verified,
            watch=watch,
        )
    except InputError as error:
        if file is None or error.name != file.name:
            raise
        raise InputError(error.name, None, error.cause) from None  # An object has no lines.
    bits = verdict.model
    if bits is not None and on_cost is not None:
        for index in clauses.paid_for(bits, bool(minsat)):
            weight, literals = clauses.clause(index)
            on_cost(clauses.layout.line_of(index), Clause(index + 1, literals, weight))
    if bits is not None and file is not None:
        bits = bits.ljust(min(getattr(instance, "nv", 0), MAX_VARIABLE), b"0")
    status = Status(verdict.status)
    return Result(status, verdict.lower, verdict.upper, verdict.reason or None, bits, clauses.objective)


def _constraint(entry: Entry) -> Clause | Inequality:
    return Clause(*entry[1:]) if len(entry) == 4 else Inequality(*entry[1:])


def _show_step(on_step: Callable[[Step], object], number: int, line: bytes, replay: Replay | None) -> None:
    text = line.decode(errors="replace").strip()
    rule = (text.replace("<", " ").split(None, 2)[1] if text[0] in "tT" else text[0]).lower()
    if replay is None:
        on_step(Step(number, rule, text, (), (), 0, inf, 0))
        return
    premises: tuple[Clause | Inequality, ...] = ()
    added: tuple[Clause | Inequality, ...] = ()
    if journal := replay.journal:
        premises = tuple(dict.fromkeys(_constraint(entry) for entry in journal if not entry[0]))
        added = tuple(_constraint(entry) for entry in journal if entry[0])
        journal.clear()
    lower = min(replay.lower, replay.upper) if replay.upper < replay.best else replay.lower
    if on_step(Step(number, rule, text, premises, added, lower, replay.best, replay.depth)) is False:
        replay.journal = None
