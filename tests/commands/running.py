"""Runs the commands as processes, as a user would."""

import resource
import subprocess
import sys

import msgen

MODULES = {
    "ms-builder": "msbuilder.cli",
    "ms-checker": "mschecker.cli",
    "ms-solve": "solvers.cli",
}
# The optimum is 3 with the model 010.
SMALL = "h 1 2 0\nh -1 -2 0\n4 -1 0\n3 -2 0\n1 -3 2 0\n1 -3 0\n"


def hard_instance():
    """No engine ends on this within hours, and any finds a model at once."""
    return bytes(msgen.ksat(3, 300, 4000))


def command_line(name, *arguments):
    return [sys.executable, "-c", f"from {MODULES[name]} import main; exit(main())", *map(str, arguments)]


def start(name, *arguments, **settings):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command_line(name, *arguments), text=True, **pipes | settings)


def run(name, *arguments, **settings):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.run(command_line(name, *arguments), text=True, timeout=120, **pipes | settings)


def limit(kind, amount):
    """For `preexec_fn`."""
    return lambda: resource.setrlimit(kind, (amount, amount))


def assert_one_line(finished, code, words):
    assert (finished.returncode, len(finished.stderr.splitlines())) == (code, 1), finished.stderr
    assert words in finished.stderr
