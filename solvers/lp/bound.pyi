from solvers.lp.program import Program
from solvers.objective.bound import Bound
from solvers.objective.ceiling import Ceiling

class LinearBound(Bound):
    enabled: bool
    is_diving: bool
    def __init__(self, ceiling: Ceiling, program: Program) -> None: ...
    def solve_root(self) -> None: ...
