from mschecker.interface import Weight
from mschecker.kernel.instance import CompiledInstance
from mschecker.kernel.words import Steps

class ClassicReplay(Steps):
    upper: Weight
    best: Weight
    depth: int
    def __init__(self, instance: CompiledInstance) -> None: ...
    @property
    def lower(self) -> Weight: ...
    def drop_scopes(self) -> None: ...
