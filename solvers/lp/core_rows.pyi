from collections.abc import Callable

from solvers.lp.rows import Rows
from solvers.objective.terms import Objective

class CoreRows:
    def __init__(self, objective: Objective, rows: Rows, on_model: Callable[[], None]) -> None: ...
    def separate(self, most: int, longest: int) -> int: ...
