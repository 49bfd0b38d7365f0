"""Steps that join the certificate only if their search is the one that goes on."""

from solvers.task import Task


class Draft:
    """A sink whose text waits in memory until `commit`, and flows into the task's proof from then on.

    Models go straight to the task's proof. That they come before the steps that waited does no harm:
    a lower upper bound only makes more clauses heavy.
    """

    def __init__(self, task: Task) -> None:
        self.target = task.proof
        self.committed = False
        self.waiting: list[bytes] = []

    def write(self, data: bytes) -> None:
        if self.target is None:
            return
        if self.committed:
            self.target.splice(data)
        else:
            self.waiting.append(data)

    def commit(self) -> None:
        self.committed = True
        for data in self.waiting:
            self.write(data)
        self.waiting.clear()
