"""A generated instance. It is a recipe: each use draws the clauses again, one batch at a time."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from io import BytesIO
from typing import TYPE_CHECKING

from msformats.formula import Formula
from msgen.batches import render

if TYPE_CHECKING:
    from _typeshed import SupportsWrite

BATCH_LITERALS = 1 << 17


@dataclass(frozen=True)
class Instance:
    """Iterating gives each clause as (weight, literals), with `msformats.formula.HARD` for a hard one."""

    comments: tuple[str, ...]
    _batches: Callable[[], Iterable[Formula]] = field(repr=False)
    _cnf_size: tuple[int, int] | None = None
    """The variables and clauses of a `p cnf` file, in which every clause weighs 1. None for WCNF."""

    def __iter__(self) -> Iterator[tuple[int, tuple[int, ...]]]:
        for batch in self._batches():
            for weight, literals in batch:
                yield weight if self._cnf_size is None else 1, literals

    def __bytes__(self) -> bytes:
        sink = BytesIO()
        self.write(sink)
        return sink.getvalue()

    def write(self, sink: "SupportsWrite[bytes]") -> None:
        """Stream the file, as `ms-gen` writes it, to a binary sink."""
        head = [f"c {line}\n" for comment in self.comments for line in comment.splitlines()]
        if self._cnf_size is not None:
            head.append("p cnf {} {}\n".format(*self._cnf_size))
        sink.write("".join(head).encode(errors="replace"))
        for batch in self._batches():
            sink.write(render(batch, weighted=self._cnf_size is None))


def spans(clauses: range, longest: int) -> Iterator[range]:
    """Cut a range of clauses, none of more than `longest` literals, into batches."""
    step = max(1, BATCH_LITERALS // max(1, longest))
    return (clauses[first : first + step] for first in range(0, len(clauses), step))
