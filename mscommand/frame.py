"""The frame of every command: common flags, and one-line faults with their exit codes."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Callable
from typing import Any, NoReturn

import click

from mscommand.faults import describe_fault
from mscommand.signals import Signalled, handling, raise_signalled
from mscommand.terminal import emit, tell
from msformats.errors import InputError
from msformats.output import UnwritableError

BAD_USAGE = 2


class Command(click.Command):
    """Exits with what the callback returns. A fault gives one line and `fault_code`, never a traceback."""

    fault_code = 1

    def main(self, args: Any = None, prog_name: str | None = None, *_: Any, **extra: Any) -> NoReturn:
        name = prog_name or self.name or ""
        # Python's last collection of cycles would take a tenth of a short run, and frees nothing of use.
        atexit.register(gc.freeze)
        try:
            with handling(raise_signalled):
                code = self._run(name, list(sys.argv[1:] if args is None else args))
                if sys.stdout is not None:
                    sys.stdout.flush()
        except Signalled as stop:
            tell(f"{name}: stopped by {signal.Signals(stop.args[0]).name}")
            code = 128 + stop.args[0]
        except Exception as error:
            if os.environ.get("MSCERT_TRACEBACK"):
                raise
            line, is_usage = _explain(error, name)
            tell(" ".join(line.split("\n")))
            code = BAD_USAGE if is_usage else self.fault_code
        _drop_unwritable_output()
        sys.exit(code)

    def _run(self, name: str, arguments: list[str]) -> int:
        try:
            with self.make_context(name, arguments) as context:
                return int(self.invoke(context) or 0)
        except click.exceptions.Exit as early:
            return early.exit_code

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Example"):
            for line in (self.epilog or "").splitlines():
                formatter.write(f"  {line.strip()}\n")


class Group(Command, click.Group):
    """Its subcommands are made with `command` and joined with `add_command`."""


def command(
    name: str | None = None,
    *,
    example: str,
    cls: type[Command] = Command,
    fault_code: int = 1,
    **settings: Any,
) -> Callable[[Callable[..., int | None]], Any]:
    """In place of `click.command`. The function gets `quiet` too, and returns its exit code."""

    def decorate(function: Callable[..., int | None]) -> Command:
        help_names = {"help_option_names": ["-h", "--help"]}
        made = click.command(name, cls, epilog=example, context_settings=help_names, **settings)(function)
        made.fault_code = fault_code
        quiet_help = "Print no warnings, remarks or progress."
        made.params += [
            click.Option(["-q", "--quiet"], is_flag=True, callback=_note_quiet, help=quiet_help),
            click.Option(
                ["--version"],
                is_flag=True,
                is_eager=True,
                expose_value=False,
                callback=_print_version,
                help="Show the version and exit.",
            ),
        ]
        return made

    return decorate


def _explain(error: Exception, name: str) -> tuple[str, bool]:
    """The line for the user, and whether the cause is their usage or input."""
    match error:
        case InputError():
            return str(error), True
        case click.UsageError():
            path = name if error.ctx is None else error.ctx.command_path
            return f"{path}: {' '.join(error.format_message().split())} (see {path} --help)", True
        case click.ClickException():
            return f"{name}: {error.format_message()}", error.exit_code == BAD_USAGE
        case OSError(filename=str()):
            return describe_fault(error), isinstance(error, UnwritableError)
        case ValueError() if type(error) is ValueError:
            return f"{name}: {error}", True
    return f"{name}: {describe_fault(error)}", False


def _drop_unwritable_output() -> None:
    """Python flushes at exit, where a failure would add lines and change the exit code."""
    for stream in (sys.stdout, sys.stderr):
        try:
            if stream is not None:
                stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _note_quiet(context: click.Context, _: click.Parameter, quiet: bool) -> bool:
    context.meta["quiet"] = quiet = quiet or context.meta.get("quiet", False)
    return quiet


def _print_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from importlib.metadata import PackageNotFoundError, version

        try:
            release = version("mscert")
        except PackageNotFoundError:
            release = "(not installed)"
        emit(f"{context.find_root().info_name}, mscert {release}")
        context.exit()
