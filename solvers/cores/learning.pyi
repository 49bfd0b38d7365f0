from solvers.cores.activity import Activity
from solvers.cores.propagator import Propagator

class Learner:
    def __init__(self, propagator: Propagator, activity: Activity) -> None: ...
