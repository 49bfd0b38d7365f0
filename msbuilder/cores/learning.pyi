from msbuilder.cores.activity import Activity
from msbuilder.cores.propagator import Propagator

class Learner:
    def __init__(self, propagator: Propagator, activity: Activity) -> None: ...
