"""The checker as Python callers see it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property, partial
from math import inf
from os import PathLike
from typing import IO, TYPE_CHECKING, NamedTuple

from mschecker.faults import InputError
from mschecker.verification import verify

if TYPE_CHECKING:
    from mschecker.interface import Entry, Replay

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
    """

    status: Status
    lower: int | float
    upper: int | float
    reason: str | None = None
    _bits: bytes | None = field(default=None, repr=False)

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
    lower: int | float  # Inside a scope, this holds only under its assumptions.
    upper: int | float  # The least cost of a model, or a lower cutoff.
    depth: int  # Open scopes.


def check(
    instance: str | PathLike[str] | IO[bytes],
    certificate: str | PathLike[str] | IO[bytes],
    *,
    minsat: bool = False,
    reference: bool = False,
    solution: str | PathLike[str] | IO[bytes] | None = None,
    on_step: Callable[[Step], object] | None = None,
) -> Result:
    """Replay a certificate. Each file is a path, `-` or an open binary file, which is left open.

    Raises `InputError` if a file cannot be opened, or the instance or the solution is malformed.
    `on_step` sees each `Step`. Once it returns False, later steps come faster, without their clauses.
    """
    watch = None if on_step is None else partial(_show_step, on_step)
    verdict = verify(instance, certificate, solution, minsat=bool(minsat), reference=reference, watch=watch)
    return Result(Status(verdict.status), verdict.lower, verdict.upper, verdict.reason or None, verdict.model)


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
    if on_step(Step(number, rule, text, premises, added, replay.lower, replay.upper, replay.depth)) is False:
        replay.journal = None
