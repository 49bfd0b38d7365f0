"""What a cost means in the instance's own terms. Only an OPB file tells the two apart."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.interface import Weight


class Objective:
    def __init__(self, is_opb: bool = False) -> None:
        self.is_opb = is_opb
        self.maximise = False
        self.offset = 0

    def value(self, cost: Weight) -> Weight:
        return -(cost + self.offset) if self.maximise else cost + self.offset

    def bounds(self, lower: Weight, upper: Weight) -> list[Weight]:
        """Bounds on the cost as bounds on the value, the smaller first."""
        return sorted([self.value(lower), self.value(upper)])
