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
        if not self.committed or b"\n" not in data:
            self.waiting.append(data)
            return
        # The writer flushes in mid-line, and a model must not land there.
        lines, newline, rest = data.rpartition(b"\n")
        for part in (*self.waiting, lines, newline):
            self.target.splice(part)
        self.waiting = [rest]

    def commit(self) -> None:
        self.committed = True

    def close(self) -> None:
        """Pass on the rest, which the flushed writer has ended with a whole line."""
        if self.target is not None:
            for part in self.waiting:
                self.target.splice(part)
        self.waiting.clear()
