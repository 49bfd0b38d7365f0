"""What the commands print, and how they exit, when nothing goes wrong."""

import os
import pty
import subprocess
from contextlib import suppress

import pytest

import mschecker
from tests.commands.running import SMALL, assert_one_line, command_line, run, start

BOTH = pytest.mark.parametrize("name", ["ms-builder", "ms-solve"])


def answer(finished):
    return finished.returncode, [line for line in finished.stdout.splitlines() if line[0] != "c"]


@BOTH
def test_help_has_an_example_and_version_names_the_command(name):
    assert f"Example:\n  {name} " in run(name, "--help").stdout
    assert run(name, "--version").stdout.startswith(f"{name}, mscert ")


def test_the_builder_writes_the_same_bytes_to_a_pipe_and_to_a_file(small, tmp_path):
    piped = run("ms-builder", "-", "--check", input=SMALL)
    saved = run("ms-builder", small, "-q", "-o", tmp_path / "proof")
    assert (piped.returncode, piped.stderr) == (0, "ms-builder: optimum 3\n")
    assert (saved.returncode, saved.stdout, saved.stderr) == (0, "", "")
    assert piped.stdout == (tmp_path / "proof").read_text()
    assert mschecker.check(small, tmp_path / "proof").lower == 3


def test_the_solver_speaks_as_the_evaluation_expects(small):
    finished = run("ms-solve", small, "--solver", "textbook")
    code, lines = answer(finished)
    assert (code, lines[-3:], finished.stderr) == (30, ["o 3", "s OPTIMUM FOUND", "v 010"], "")
    assert any(line.startswith("c nodes ") for line in finished.stdout.splitlines())
    assert answer(run("ms-solve", "-", input="h 1 0\nh -1 0\n")) == (20, ["s UNSATISFIABLE"])
    assert answer(run("ms-solve", small, "--time-limit", 0)) == (0, ["s UNKNOWN"])
    code, lines = answer(run("ms-solve", "-", "--solver", "random", input="1 1 0\n1 -1 0\n"))
    assert (code, lines[:2]) == (10, ["o 1", "s SATISFIABLE"])


def test_the_solver_can_pipe_its_proof(small):
    proof = run("ms-solve", small, "--minsat", "--proof", "-").stdout
    assert run("ms-checker", small, "-", "--minsat", input=proof).stdout.endswith("s VERIFIED OPTIMUM 3\n")


def test_a_problem_is_answered_in_its_own_terms():
    finished = run("ms-solve", "-", "--problem", "clique", input="p edge 4 4\ne 1 2\ne 2 3\ne 2 4\ne 3 4\n")
    assert finished.returncode == 30
    assert {"c value 3", "c chosen 2 3 4"} <= set(finished.stdout.splitlines())


@BOTH
def test_a_warning_goes_to_standard_error_unless_quiet(name):
    text = "p wcnf 1 2\n1 1 0\n"
    assert "<stdin>:1: warning: the header declares 2 clauses" in run(name, "-", input=text).stderr
    assert run(name, "-", "-q", input=text).stderr == ""


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ms-builder", "Missing argument"),
        ("ms-builder - --engine fast", "--engine"),
        ("ms-builder - --time-limit nan", "--time-limit"),
        ("ms-builder - --solution -", "both be standard input"),
        ("ms-builder - --engine maxres --minsat", "for MaxSAT"),
        ("ms-builder absent.wcnf", "absent.wcnf: cannot read"),
        ("ms-solve - --solver minsatz --variant pc", "maxsatz"),
        ("ms-solve - --variant p --no-reasoning", "for the solver minsatz"),
        ("ms-solve - --solver textbook --jobs 2", "one job"),
        ("ms-solve - --solver random", "clause 1 is hard"),
        ("ms-solve - --problem clique", "<stdin>:1: this is a formula"),
    ],
)
def test_bad_usage_is_one_line_and_exit_2(line, words):
    finished = run(*line.split(), input=SMALL)
    assert_one_line(finished, 2, words)
    assert finished.stdout == ""


def test_progress_shows_on_a_terminal_and_is_erased(hard):
    ours, theirs = pty.openpty()
    with start(
        "ms-solve", hard, "--time-limit", 1, stderr=theirs, env=os.environ | {"TERM": "xterm"}
    ) as solver:
        os.close(theirs)
        solver.communicate()
    shown = b""
    with open(ours, "rb", buffering=0) as terminal, suppress(OSError):
        while block := terminal.read(4096):
            shown += block
    assert b" s  " in shown
    assert shown.endswith(b"\r\x1b[K")


@BOTH
def test_a_small_run_imports_no_heavy_library(name, small):
    python, *arguments = command_line(name, small)
    finished = subprocess.run([python, "-X", "importtime", *arguments], capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in finished.stderr.splitlines()}
    assert finished.returncode in (0, 30) and "msformats" in imported
    assert not imported & {
        "networkx",
        "rich",
        "matplotlib",
        "numpy",
        "highspy",
        "multiprocessing",
        "mschecker",
    }
