from collections.abc import Iterable

from msformats.formula import Formula

class Lookahead:
    def __init__(self, formula: Formula, minsat: bool) -> None: ...
    def branch(self, cube: Iterable[int]) -> tuple[int, float]: ...
