from mschecker.kernel.instance import CompiledInstance
from mschecker.kernel.state import State

class ExtendedReplay(State):
    def __init__(self, instance: CompiledInstance, version: int, minsat: bool) -> None: ...
