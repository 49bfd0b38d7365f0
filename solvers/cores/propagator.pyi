from solvers.cores.derivations import Derivations

class Propagator:
    def __init__(self, derivations: Derivations) -> None: ...
