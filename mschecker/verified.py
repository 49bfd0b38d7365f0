"""Runs the checker that is extracted from Coq, which `make verified` builds from verified/.

The bounds are that program's alone. It gets both files through pipes, unpacked and decoded. The usual reader
sees the instance on the way, so that faults and warnings are worded as ever.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sysconfig
from contextlib import suppress
from pathlib import Path

from mschecker.certificate import Verdict
from mschecker.faults import Fault, InputError
from mschecker.text import Text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.interface import Weight
    from mschecker.text import OnBlock

PROGRAM, VARIABLE = "ms-checker-verified", "MSCERT_VERIFIED"
HOW_TO_BUILD = (
    f"run `make verified` in a clone of mscert, which needs Coq, and put build/verified/{PROGRAM}"
    f" on the PATH or name it in {VARIABLE}"
)
# The program's recursion is as deep as a line is long.
WITH_FULL_STACK = ["/bin/sh", "-c", 'ulimit -s "$(ulimit -H -s)" 2> /dev/null; exec "$@"', "sh"]


def find_program() -> str:
    """By the variable; or else in this clone's build folder, beside `ms-checker`, or on the PATH."""
    if named := os.environ.get(VARIABLE):
        if program := shutil.which(named):
            return program
        raise InputError(named, None, f"{VARIABLE} names no program: {HOW_TO_BUILD}")
    folders = [Path(__file__).parents[1] / "build" / "verified", sysconfig.get_path("scripts")]
    if program := shutil.which(PROGRAM, path=os.pathsep.join(map(str, [*folders, *os.get_exec_path()]))):
        return program
    raise InputError(PROGRAM, None, f"not found: {HOW_TO_BUILD}")


class VerifiedChecker:
    """One run of the program. It gets the instance block by block, and then the certificate."""

    def __init__(self, minsat: bool, on_block: OnBlock | None) -> None:
        self.on_block, self.instance_name = on_block, ""
        command = [*WITH_FULL_STACK, find_program(), *["--minsat"] * minsat]
        source, sink = os.pipe()
        self.instance_pipe = os.fdopen(sink, "wb")
        try:
            pipe = subprocess.PIPE
            self.process = subprocess.Popen(
                [*command, f"/dev/fd/{source}", "-"], stdin=pipe, stdout=pipe, stderr=pipe, pass_fds=[source]
            )
        finally:
            os.close(source)

    def __enter__(self) -> VerifiedChecker:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        for pipe in (self.instance_pipe, self.process.stdin, self.process.stdout, self.process.stderr):
            with suppress(BrokenPipeError):
                assert pipe is not None
                pipe.close()
        self.process.wait()

    def take_instance_block(self, text: Text) -> None:
        self.instance_name = text.name
        # A program that stops reading has refused a line, and `read` reports that.
        with suppress(BrokenPipeError):
            self.instance_pipe.write(text.block)
        if self.on_block is not None:
            self.on_block(text)

    def read(self, certificate: Text, worst: Weight) -> Verdict:
        """`worst` is the infinity that stands for no model."""
        with suppress(BrokenPipeError):
            self.instance_pipe.close()
        try:
            self.send(certificate)
        except Fault as error:
            return Verdict("rejected", reason=f"{certificate.name}:{certificate.line}: {error}")
        output, complaint = self.process.communicate()
        if self.process.returncode in (0, 3) and b"s VERIFIED " in output:
            return verdict_in(output, worst)
        message = complaint.decode(errors="replace").strip()
        _, line, cause = [*message.split(":", 2), "", ""][:3]
        if self.process.returncode == 2 and line.isdigit():
            raise InputError(self.instance_name, int(line), cause.strip())
        if output == b"s NOT VERIFIED\n":
            return Verdict("rejected", reason=f"{certificate.name}:{line}:{cause}")
        failure = message.partition("\n")[0] or f"it ended with status {self.process.returncode}"
        return Verdict("rejected", reason=f"{PROGRAM}: {failure}")

    def send(self, text: Text) -> None:
        assert self.process.stdin is not None
        with suppress(BrokenPipeError):
            while text.has_more():
                self.process.stdin.write(text.block)
                text.position, text.line = len(text.block), text.line + text.block.count(b"\n")


def verdict_in(output: bytes, worst: Weight) -> Verdict:
    *model_line, last_line = output.splitlines()
    status, *words = last_line.decode().lower().removeprefix("s verified ").split()
    values = [float(word) if word.endswith("inf") else int(word) for word in words] or [worst]
    return Verdict(status, values[0], values[-1], model_line[0].removeprefix(b"v ") if model_line else None)
