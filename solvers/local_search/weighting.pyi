from solvers.local_search.strategy import Strategy
from solvers.local_search.walk import Walk

class Weighting(Strategy):
    def __init__(self, walk: Walk, soft_step: float, cap: float = 0, samples: int = 50) -> None: ...
