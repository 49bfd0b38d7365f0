"""What `build` and `solve` return."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property


class Status(StrEnum):
    OPTIMUM = "optimum"
    UNSATISFIABLE = "unsatisfiable"
    BOUNDS = "bounds"


@dataclass(frozen=True)
class Result:
    """The optimum lies between `lower` and `upper`: integers, or `math.inf` for no model."""

    status: Status
    lower: int | float
    upper: int | float
    _bits: str | None = field(default=None, repr=False)

    @cached_property
    def model(self) -> tuple[int, ...] | None:
        """The best model as signed literals, made on demand because it may have millions."""
        if self._bits is None:
            return None
        return tuple(variable if bit == "1" else -variable for variable, bit in enumerate(self._bits, 1))
