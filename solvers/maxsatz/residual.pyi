from msformats.formula import Formula
from msformats.proof import ProofWriter
from solvers.budget import Budget

class OutOfBudget(Exception): ...

class Residual:
    lower: int
    upper: int
    def __init__(
        self,
        formula: Formula,
        budget: Budget,
        proof: ProofWriter | None = None,
        assumptions: tuple[int, ...] = (),
    ) -> None: ...
    def simplify(self) -> bool: ...
    def clauses_left(self) -> list[tuple[int, list[int]]]: ...
    def model(self, length: int) -> str: ...
