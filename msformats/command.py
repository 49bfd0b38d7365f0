"""What the commands share: common flags, one-line faults with their exit codes, signals and progress."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import click

from msformats.errors import InputError
from msformats.output import UnwritableError, replacing

BAD_USAGE = 2
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
PATIENCE_SECONDS = 2.0
PROGRESS_SECONDS = 0.25
ERASE_LINE = "\r\x1b[K"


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


class _Signalled(BaseException):
    """A signal that ends the command. Click would answer KeyboardInterrupt with lines of its own."""


class Command(click.Command):
    """Exits with what the callback returns. A fault gives one line and `fault_code`, never a traceback."""

    fault_code = 1

    def main(self, args: Any = None, prog_name: str | None = None, *_: Any, **extra: Any) -> NoReturn:
        name = prog_name or self.name or ""
        try:
            with _handling(_raise_signalled):
                code = self._run(name, list(sys.argv[1:] if args is None else args))
                if sys.stdout is not None:
                    sys.stdout.flush()
        except _Signalled as stop:
            _tell(f"{name}: stopped by {signal.Signals(stop.args[0]).name}")
            code = 128 + stop.args[0]
        except Exception as error:
            if os.environ.get("MSCERT_TRACEBACK"):
                raise
            line, is_usage = _explain(error, name)
            _tell(" ".join(line.split("\n")))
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


def say(text: str) -> None:
    """Tell the user something on standard error, unless they gave -q."""
    if not _is_quiet():
        _tell(text)


def emit(line: str) -> None:
    """Print a line of the result at once, clear of the progress line."""
    with _ProgressLine.set_aside(), replacing("-") as stdout:
        sys.stdout.flush()
        stdout.write(f"{line}\n".encode(sys.stdout.encoding, errors="backslashreplace"))


@contextmanager
def progress(describe: Callable[[], str], *, enabled: bool = True) -> Iterator[None]:
    """On a terminal, keep a line with the time and `describe()`, which is called from another thread."""
    on_terminal = sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    if not enabled or not on_terminal or _is_quiet():
        yield
        return
    start, done = time.monotonic(), threading.Event()

    def keep_drawing() -> None:
        while not done.wait(PROGRESS_SECONDS):
            _ProgressLine.draw(f"{time.monotonic() - start:.0f} s  {describe()}")

    painter = threading.Thread(target=keep_drawing, daemon=True)
    painter.start()
    try:
        yield
    finally:
        done.set()
        painter.join()
        _ProgressLine.draw("")


@contextmanager
def stopping_on_signals(stop: Callable[[], None]) -> Iterator[None]:
    """SIGINT and SIGTERM call `stop`. Another, once the run has had time to wind up, ends it outright."""
    first: float | None = None

    def handle(number: int, _: object) -> None:
        nonlocal first
        first = first or time.monotonic()
        if time.monotonic() - first > PATIENCE_SECONDS:
            raise _Signalled(number)
        stop()

    with _handling(handle):
        yield


class _ProgressLine:
    lock = threading.RLock()
    visible = False

    @classmethod
    def draw(cls, text: str) -> None:
        with cls.lock, suppress(OSError):
            if text or cls.visible:
                width = os.get_terminal_size(2).columns or 80
                os.write(2, (ERASE_LINE + text[: width - 1]).encode())
            cls.visible = bool(text)

    @classmethod
    @contextmanager
    def set_aside(cls) -> Iterator[None]:
        with cls.lock:
            cls.draw("")
            yield


@contextmanager
def _handling(handler: Callable[[int, Any], None]) -> Iterator[None]:
    numbers = STOP_SIGNALS if threading.current_thread() is threading.main_thread() else ()
    earlier = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, earlier_handler in earlier.items():
            signal.signal(number, earlier_handler)


def _raise_signalled(number: int, _: object) -> None:
    raise _Signalled(number)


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
        case MemoryError():
            return f"{name}: out of memory", False
        case OSError(filename=str() as path):
            return f"{path}: cannot write: {error.strerror}", isinstance(error, UnwritableError)
        case OSError():
            return f"{name}: {error.strerror or error}", False
        case ValueError() if type(error) is ValueError:
            return f"{name}: {error}", True
        case RuntimeError() | ImportError():
            return f"{name}: {error}", False
    return f"{name}: internal error: {error!r} (MSCERT_TRACEBACK=1 shows where)", False


def _tell(text: str) -> None:
    if sys.stderr is not None:
        with _ProgressLine.set_aside(), suppress(OSError):
            print(text, file=sys.stderr, flush=True)


def _drop_unwritable_output() -> None:
    """Python flushes at exit, where a failure would add lines and change the exit code."""
    for stream in (sys.stdout, sys.stderr):
        try:
            if stream is not None:
                stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _is_quiet() -> bool:
    context = click.get_current_context(silent=True)
    return context is not None and bool(context.meta.get("quiet"))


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
