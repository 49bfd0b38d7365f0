"""ms-checker. It uses argparse, since the trusted part depends on the standard library alone."""

from __future__ import annotations

import argparse
import atexit
import gc
import os
import sys
import time
from math import inf

from mschecker.certificate import Verdict
from mschecker.faults import InputError
from mschecker.text import Text
from mschecker.verification import verify

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

EXIT_CODES = {"optimum": 0, "unsatisfiable": 0, "rejected": 1, "bounds": 3}
EPILOG = """\
example:
  ms-builder instance.wcnf | ms-checker instance.wcnf -

exit codes:
  0  the optimum or unsatisfiability is verified
  1  not verified
  2  bad usage or an unreadable file
  3  bounds are verified"""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


class ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(parser.prog, version("mscert"))
        parser.exit()


def parse_arguments(arguments: list[str] | None) -> argparse.Namespace:
    parser = Parser(
        prog="ms-checker",
        description="Check a certificate against its MaxSAT or MinSAT instance.",
        epilog=EPILOG,
        # A given width spares argparse the import of shutil and the compression modules.
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=100),
    )
    add = parser.add_argument
    add("instance", metavar="INSTANCE", help="WCNF, CNF or OPB, plain or compressed; - is standard input")
    add("certificate", metavar="CERTIFICATE", help="in any dialect; likewise")
    add("--minsat", action="store_true", help="the cost is the weight of the satisfied soft clauses")
    choose = parser.add_mutually_exclusive_group().add_argument
    choose("--reference", action="store_true", help="use the plain Python checker, not the compiled one")
    choose("--verified", action="store_true", help="use the checker proved correct in Coq: `make verified`")
    add("--solution", metavar="FILE", help="a solver's output, whose claim must agree with what is proved")
    add("--json", action="store_true", help="print the result as one JSON object")
    add("-q", "--quiet", action="store_true", help="no warnings and no progress")
    add("--version", action=ShowVersion, nargs=0, help="show the version and exit")
    return parser.parse_args(arguments)


def last_line(verdict: Verdict) -> str:
    return {
        "optimum": f"s VERIFIED OPTIMUM {verdict.upper}",
        "unsatisfiable": "s VERIFIED UNSATISFIABLE",
        "bounds": f"s VERIFIED BOUNDS {verdict.lower} {verdict.upper}",
        "rejected": "s NOT VERIFIED",
    }[verdict.status]


def as_json(verdict: Verdict) -> str:
    import json

    return json.dumps(
        {
            "status": verdict.status,
            "lower": None if abs(verdict.lower) == inf else verdict.lower,
            "upper": None if abs(verdict.upper) == inf else verdict.upper,
            "model": None if verdict.model is None else verdict.model.decode(),
            "reason": verdict.reason or None,
        }
    )


def complain(message: object) -> None:
    if sys.stderr is not None:
        print(message, file=sys.stderr)


class Progress:
    """A line on the terminal, once a check has run for long enough to need one."""

    def __init__(self) -> None:
        self.due = time.monotonic() + 1
        self.shown = False

    def show(self, text: Text) -> None:
        if time.monotonic() >= self.due:
            self.due, self.shown = time.monotonic() + 0.2, True
            print(f"\r\x1b[K{text.name[-50:]}: line {text.line:,}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.shown:
            self.shown = False
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    def warn(self, message: str) -> None:
        self.clear()
        complain(message)


def run(options: argparse.Namespace) -> int:
    progress = Progress()
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    try:
        verdict, _ = verify(
            options.instance,
            options.certificate,
            options.solution,
            minsat=options.minsat,
            reference=options.reference,
            verified=options.verified,
            warn=None if options.quiet else progress.warn,
            on_block=progress.show if on_terminal and not options.quiet else None,
        )
    finally:
        progress.clear()
    if verdict.reason:
        complain(verdict.reason)
    if sys.stdout is None:
        raise OSError("standard output is closed")
    print(as_json(verdict) if options.json else last_line(verdict), flush=True)
    return EXIT_CODES[verdict.status]


def main(arguments: list[str] | None = None) -> NoReturn:
    atexit.register(gc.freeze)  # The last collection of cycles would take a tenth of a short run.
    options = parse_arguments(arguments)
    try:
        sys.exit(run(options))
    except InputError as error:
        message, code = str(error), 2
    except MemoryError:
        message, code = "ms-checker: out of memory", 1
    except KeyboardInterrupt:
        message, code = "ms-checker: interrupted", 130
    except OSError as error:
        message, code = f"ms-checker: cannot write the result: {error.strerror or error}", 1
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Or Python would try again at exit.
    complain(message)
    sys.exit(code)
