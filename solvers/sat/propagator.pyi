from solvers.sat.derivations import Derivations

class Propagator:
    def __init__(self, derivations: Derivations) -> None: ...

class External:
    def __init__(self, propagator: Propagator) -> None: ...
