from solvers.minsatz.partition import Partition

class Reasoning:
    def __init__(self, partition: Partition) -> None: ...
