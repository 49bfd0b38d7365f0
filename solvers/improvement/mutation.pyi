from solvers.improvement.incumbent import Incumbent
from solvers.improvement.method import Method

class Mutation(Method):
    def __init__(self, incumbent: Incumbent, goals_first: bool) -> None: ...
