from solvers.improvement.incumbent import Incumbent

class Repair:
    def __init__(self, incumbent: Incumbent) -> None: ...
