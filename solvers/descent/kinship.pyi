from collections.abc import Sequence

from solvers.objective.terms import Objective

class Kinship:
    def __init__(self, objective: Objective, terms: Sequence[int]) -> None: ...
    def ties(self) -> dict[tuple[int, int], float]: ...
