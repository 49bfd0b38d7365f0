from enum import IntEnum

class Outcome(IntEnum):
    OPTIMAL = 0
    TOO_DEAR = 1
    INFEASIBLE = 2
    UNFINISHED = 3
    TOO_LARGE = 4

class DualSimplex:
    @property
    def pivots(self) -> int: ...
