from solvers.local_search.strategy import Strategy
from solvers.local_search.walk import Walk

class Annealing(Strategy):
    def __init__(self, walk: Walk, work: float, hot: float, cold: float) -> None: ...
