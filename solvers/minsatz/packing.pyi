from solvers.minsatz.graph import Graph

class Packing:
    def __init__(self, graph: Graph) -> None: ...
