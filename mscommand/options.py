"""The types of the options that several commands take."""

from contextlib import suppress
from typing import Any

import click


class _Seconds(click.ParamType):  # type: ignore[type-arg]
    name = "seconds"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        with suppress(ValueError):
            if float(value) >= 0:
                return float(value)
        raise click.BadParameter(f"{value!r} is not a number of seconds, 0 or more.", ctx, param)


SECONDS = _Seconds()
JOBS = click.IntRange(1, 1024)
SEED = click.IntRange(0, 2**63 - 1)
