from solvers.minsatz.component import Component

class Branching:
    def __init__(self, component: Component) -> None: ...
