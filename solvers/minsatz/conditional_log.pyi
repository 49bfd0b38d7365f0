from msformats.proof import ProofWriter
from solvers.minsatz.component import Component
from solvers.minsatz.log import Log

class ConditionalLog(Log):
    def __init__(self, component: Component, proof: ProofWriter) -> None: ...
