from solvers.improvement.method import Method
from solvers.improvement.repair import Repair

class Drift(Method):
    def __init__(self, repair: Repair, surcharge: float, tries: int) -> None: ...
