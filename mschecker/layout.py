"""Where an instance's clauses stand in its file. No verdict depends on it."""


class Layout:
    def __init__(self) -> None:
        self.first_lines: list[int] = []
        self.has_hard_clause = False
        self.closed_line = 0  # Where the last clause ended.
        self.closing_lines = 0  # On how many a clause ends.
        self.spanning_clauses = 0
        self.shared_lines = 0  # On how many a clause begins after another.
        self.first_shared_line = self.last_shared_line = 0
        self.shares_empty_clause = self.was_empty = False

    def note(self, first_line: int, last_line: int, hard: bool, empty: bool) -> None:
        self.first_lines.append(first_line)
        if first_line == self.closed_line:
            self.shared_lines += first_line != self.last_shared_line
            self.first_shared_line, self.last_shared_line = self.first_shared_line or first_line, first_line
            self.shares_empty_clause |= empty or self.was_empty
        self.has_hard_clause |= hard
        self.closing_lines += last_line != self.closed_line
        self.spanning_clauses += last_line != first_line
        self.closed_line, self.was_empty = last_line, empty

    def line_of(self, index: int) -> int:
        return self.first_lines[index]
