from solvers.local_search.strategy import Strategy
from solvers.local_search.walk import Walk

class Tabu(Strategy):
    def __init__(self, walk: Walk) -> None: ...
