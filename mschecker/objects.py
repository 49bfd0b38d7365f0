"""Instances that are Python objects. They are known by their shape, and read as the files they stand for."""

import io
from collections.abc import Iterable, Iterator
from operator import index
from os import PathLike
from typing import Any, Protocol, SupportsBytes

from mschecker.faults import InputError


class PysatFormula(Protocol):
    """A `WCNF`, `WCNFPlus`, `CNF` or `CNFPlus`."""

    nv: int


class ObjectFile(io.BytesIO):
    def __init__(self, name: str, content: bytes) -> None:
        super().__init__(content)
        self.name = name


def as_file(instance: object) -> ObjectFile | None:
    """None for a path or a file. A `msgen` instance has its file as its bytes."""
    name = f"<{type(instance).__name__}>"
    if hasattr(instance, "wght") or hasattr(instance, "clauses"):
        try:
            return ObjectFile(name, "".join(_pysat_lines(instance)).encode())
        except (TypeError, ValueError, ArithmeticError) as error:
            raise InputError(name, None, str(error)) from None
    if isinstance(instance, SupportsBytes) and not isinstance(instance, PathLike | bytes):
        return ObjectFile(name, bytes(instance))
    return None


def _pysat_lines(formula: Any) -> Iterator[str]:
    """In the order of `to_file`, which the builder follows too: soft, hard, and then at-most constraints."""
    if hasattr(formula, "wght"):
        for weight, clause in zip(formula.wght, formula.soft, strict=True):
            if not 0 <= weight < 2**63 or weight != int(weight):
                raise ValueError(f"the weight {weight} is not a whole number from 0 to 2^63 - 1")
            yield f"{int(weight)} {' '.join(_spelled(clause))} 0\n"
        yield from (f"h {' '.join(_spelled(clause))} 0\n" for clause in formula.hard)
    else:
        yield from (f"1 {' '.join(_spelled(clause))} 0\n" for clause in formula.clauses)
    for literals, bound, *given in getattr(formula, "atms", None) or getattr(formula, "atmosts", ()):
        weights = given[0] if given else [1] * len(literals)
        if len(weights) != len(literals):
            raise ValueError(f"a constraint has {len(literals)} literals but {len(weights)} weights")
        terms = map("{}*{}".format, map(index, weights), _spelled(literals))
        yield f"h w {' '.join(terms)} <= {index(bound)}\n"


def _spelled(literals: Iterable[Any]) -> list[str]:
    words = list(map(str, map(int, map(index, literals))))
    if "0" in words:
        raise ValueError("0 is no literal: number the variables from 1")
    return words
