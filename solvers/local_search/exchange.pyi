from solvers.local_search.strategy import Strategy
from solvers.local_search.walk import Walk

class Exchange(Strategy):
    def __init__(self, walk: Walk, tenure: int = 3) -> None: ...
