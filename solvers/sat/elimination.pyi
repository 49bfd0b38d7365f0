from solvers.sat.oracle import Oracle

class Eliminator:
    def __init__(self, oracle: Oracle) -> None: ...
