"""Solvers with habits of their own. The real ones are tried where they are installed."""

import gzip
import shutil
import sys
from pathlib import Path

import pytest

from msaudit import assert_confirmed, judge_solver
from tests.verify.helpers import RIGHT, SMALL, planted, printing, saved, shell

NEEDS_HEADER = 'case "$1" in *.wcnf) ;; *) exit 2;; esac; grep -q "^p wcnf" "$1" || exit 1'


@pytest.fixture
def instances(tmp_path):
    texts = [SMALL, "h 1 0\nh -1 0\n2 1 0\n", "h 1 4 0\n1 -1 0\n1 -4 0\n", "h 2 0\n"]
    return [saved(tmp_path / f"{index}.wcnf", text) for index, text in enumerate(texts)]


@pytest.mark.parametrize(("command", "old_format"), [("z3 -wcnf -model {}", False), ("toulbar2 {} -s", True)])
def test_a_real_solver_in_its_own_form(command, old_format, instances):
    if shutil.which(command.split()[0]) is None:
        pytest.skip("it is not installed")
    assert_confirmed(judge_solver(command, instances, old_format=old_format))


@pytest.mark.parametrize("flags", [[], ["--vnew"]])
def test_rc2_enumerating(flags, instances):
    command = [sys.executable, "-m", "pysat.examples.rc2", "-vv", "-e", "all", *flags]
    assert_confirmed(judge_solver(command, instances[2]))


@pytest.mark.parametrize(
    ("name", "text", "handed"),
    [
        ("a.wcnf", "c new\nh 2 1 2 0\n3 -1 0\n", "p wcnf 2 2 4\n4 2 1 2 0\n3 -1 0\n"),
        ("a.cnf", "p cnf 2 2\n2 1 0\n-1 0\n", "p wcnf 2 2 3\n1 2 1 0\n1 -1 0\n"),
        ("a.wcnf.gz", gzip.compress(b"h 1\n2 0\n"), "p wcnf 2 1 1\n1 1 2 0\n"),
        ("a.wcnf", "p wcnf 1 1 7\nh 1 0\n", "p wcnf 1 1 1\n1 1 0\n"),
        ("a.wcnf", "c old\np wcnf 1 1 7\n7 1 0\n", "c old\np wcnf 1 1 7\n7 1 0\n"),
    ],
)
def test_the_old_format(name, text, handed, tmp_path):
    solver = shell(f'{NEEDS_HEADER}; cp "$1" {tmp_path}/handed')
    (verdict,) = judge_solver(solver, saved(tmp_path / name, text), old_format=True)
    assert (verdict.exit_code, (tmp_path / "handed").read_text()) == (0, handed)


def test_a_shrunk_instance_is_in_the_format_that_failed(small, tmp_path):
    (verdict,) = judge_solver(planted("not-optimal"), small, old_format=True, shrink=tmp_path)
    assert Path(verdict.shrunk).read_text().startswith("p wcnf ")


@pytest.mark.parametrize(
    ("solver", "flags", "advice"),
    [
        (shell(NEEDS_HEADER), [], "add --old-format"),
        (shell("exit 1"), ["--old-format"], None),
        (shell('case "$1" in *-0.wcnf) exit 1;; esac; exit 2'), [], None),
        (printing(RIGHT), [], None),
        ("true {} | cat", [], "got | as an argument"),
    ],
)
def test_advice_when_every_run_fails_alike(ms_verify, solver, flags, advice):
    errors = ms_verify("--run", solver, "--random", 3, *flags).stderr
    assert advice in errors if advice else "alike" not in errors
