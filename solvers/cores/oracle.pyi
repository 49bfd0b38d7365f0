from collections.abc import Sequence
from enum import IntEnum

from solvers.budget import Budget
from solvers.cores.derivations import Derivations

class Answer(IntEnum):
    UNKNOWN = 0
    SATISFIABLE = 1
    UNSATISFIABLE = 2

class Oracle:
    def __init__(self, derivations: Derivations, budget: Budget) -> None: ...
    @property
    def conflicts(self) -> int: ...
    @property
    def refuted(self) -> bool: ...
    def decide(self, conflicts: int, assumptions: Sequence[int] | None = None) -> Answer: ...
    def core_terms(self) -> tuple[int, ...]: ...
    def keep_core_derivation(self) -> int: ...
