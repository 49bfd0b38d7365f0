"""The one error that bad input raises."""


class InputError(ValueError):
    """An input that cannot be used. It prints as `FILE:LINE: cause`, or `FILE: cause` with no line."""

    def __init__(self, name: str, line: int | None, cause: str) -> None:
        super().__init__(name, line, cause)
        self.name = name
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        place = self.name if self.line is None else f"{self.name}:{self.line}"
        return f"{place}: {self.cause}"
