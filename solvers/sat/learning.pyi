from solvers.sat.activity import Activity
from solvers.sat.propagator import Propagator

class Learner:
    def __init__(self, propagator: Propagator, activity: Activity) -> None: ...
