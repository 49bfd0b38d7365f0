from enum import IntEnum

from solvers.improvement.goals import Goals
from solvers.improvement.incumbent import Incumbent
from solvers.improvement.method import Method

class CostBound:
    def __init__(self, goals: Goals) -> None: ...
    @property
    def refuted(self) -> bool: ...

class Shape(IntEnum):
    SCATTERED_GOALS = 0
    ADJACENT_GOALS = 1
    SCATTERED_VARIABLES = 2

class Neighbourhood(Method):
    def __init__(self, incumbent: Incumbent, bound: CostBound, shape: Shape, conflicts: int) -> None: ...
    @property
    def free_share(self) -> float: ...
