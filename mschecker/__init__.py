"""The trusted part: replays a certificate against its instance, and imports nothing else of the project."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.api import Clause, Inequality, InputError, Result, Status, Step, check

__all__ = ["Clause", "Inequality", "InputError", "Result", "Status", "Step", "check"]


def __getattr__(name: str) -> object:
    # The command does without these: importing dataclasses takes longer than most checks.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from mschecker import api

    return getattr(api, name)
