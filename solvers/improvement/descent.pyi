from solvers.improvement.method import Method
from solvers.improvement.repair import Repair

class Descent(Method):
    def __init__(self, repair: Repair, stays_near: bool) -> None: ...
