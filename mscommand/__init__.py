"""The plumbing that the commands share. None of it is public."""

__all__: list[str] = []
