"""The formula, and the files that the commands read and write."""

from msformats.errors import InputError
from msformats.result import Result, Status

__all__ = ["InputError", "Result", "Status"]
