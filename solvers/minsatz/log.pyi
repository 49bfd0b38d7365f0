from collections.abc import Callable

from msformats.proof import ProofWriter
from solvers.minsatz.component import Component

class Log:
    def __init__(
        self, component: Component, proof: ProofWriter, between_scopes: Callable[[], None] | None = None
    ) -> None: ...
