"""What is particular to the checker extracted from Coq. Where it is built, `check_both` also runs it."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import pytest

import mschecker
from fuzz.linear_walks import LinearWalk
from fuzz.verified import NOT_PLAIN, compare_verified, is_built
from fuzz.walks import Walk
from mschecker import verified
from tests.checker.helpers import check_both, extended, stream, version_2

ROOT = Path(__file__).parents[2]
PAPER = [str(ROOT / "certificates" / "classic" / f"paper.{suffix}") for suffix in ("wcnf", "cert")]
built = pytest.mark.skipif(not is_built(), reason="needs `make verified`")


def ms_checker(*arguments, stdin="", **environment):
    command = [sys.executable, "-c", "from mschecker.cli import main; main()", *arguments]
    run = subprocess.run(command, input=stdin, capture_output=True, text=True, env=os.environ | environment)
    return run.returncode, run.stdout, run.stderr


def is_read_and_agrees(instance, certificate, minsat=False):
    files = [text.encode() if isinstance(text, str) else text for text in (instance, certificate)]
    return compare_verified(mschecker.check(*map(stream, files), minsat=minsat), *files, None, minsat)


def program(folder, script):
    path = folder / verified.PROGRAM
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return str(path)


def test_an_installed_package_finds_it_on_the_path_or_says_how_to_build_it(tmp_path, monkeypatch):
    monkeypatch.setattr(verified, "__file__", str(tmp_path / "site-packages" / "mschecker" / "verified.py"))
    monkeypatch.setattr(verified.sysconfig, "get_path", lambda _: str(tmp_path / "bin"))
    monkeypatch.delenv(verified.VARIABLE, raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(mschecker.InputError, match="make verified"):
        mschecker.check(*PAPER, verified=True)
    assert program(tmp_path, "") == verified.find_program()


def test_a_variable_that_names_no_program_is_bad_usage(tmp_path):
    code, output, complaint = ms_checker(*PAPER, "--verified", MSCERT_VERIFIED=str(tmp_path / "absent"))
    assert (code, output, complaint.count("\n")) == (2, "", 1) and "make verified" in complaint


@pytest.mark.parametrize("script", ["kill -9 $$", "exit 0", "echo s VERIFIED OPTIMUM 2; exit 1"])
def test_a_program_that_fails_verifies_nothing(tmp_path, monkeypatch, script):
    monkeypatch.setenv(verified.VARIABLE, program(tmp_path, script))
    result = mschecker.check(*PAPER, verified=True)
    assert result.status == "rejected" and result.reason.startswith(verified.PROGRAM)


@pytest.mark.parametrize("other", [{"reference": True}, {"on_step": print}])
def test_it_is_neither_the_reference_nor_watched(other):
    with pytest.raises(ValueError, match="verified"):
        mschecker.check(*PAPER, verified=True, **other)


@pytest.mark.parametrize(
    ("listing", "passes"),
    [
        ("Axioms:\nPArray.get_make\n  : forall A, True\nUint63.add_spec : True\n", True),
        ("Axioms:\nUint63.add_spec : True\nCounters.move_sound : True\n", False),
        ("Axioms:\nHints.walk_ids is assumed to be guarded.\n", False),
        ("", False),
    ],
)
def test_the_build_fails_on_any_other_assumption(listing, passes):
    command = ["awk", "-f", ROOT / "verified" / "program" / "assumptions.awk"]
    assert (subprocess.run(command, input=listing.encode(), capture_output=True).returncode == 0) == passes


@built
def test_the_command_has_the_same_lines_and_exit_codes():
    assert ms_checker(*PAPER, "--verified") == (0, "s VERIFIED OPTIMUM 2\n", "")
    piped = PAPER[0], "-", "--verified"
    assert ms_checker(*piped, stdin="s UNKNOWN") == (3, "s VERIFIED BOUNDS 0 inf\n", "")
    code, output, complaint = ms_checker(*piped, stdin=extended("core 1 1 0") + "c more\n" * 100_000)
    assert (code, output) == (1, "s NOT VERIFIED\n") and complaint.startswith("<stdin>:2: ")


@built
@pytest.mark.parametrize("folder", ["conformance", "conformance-2"])
def test_it_reads_every_conformance_case(shared, folder):
    for case, flags, _ in list(csv.reader((shared / folder / "expected.tsv").open(), delimiter="\t"))[1:]:
        files = ((shared / folder / f"{case}.{suffix}").read_bytes() for suffix in ("wcnf", "cert"))
        assert is_read_and_agrees(*files, minsat=flags == "--minsat"), case


@built
@pytest.mark.parametrize("kind", [Walk, LinearWalk])
def test_it_reads_the_walks(kind):
    for seed in range(30):
        walk = kind(seed)
        list(walk.steps(60))
        assert is_read_and_agrees(walk.instance, walk.certificate(), walk.minsat)


@built
@pytest.mark.parametrize(
    ("instance", "value"),
    [
        ("c note\n\np wcnf 2 3 9\n9 1 0\n8\t-1 0\r\nH 1 2 0", 8),
        ("p cnf 2 2\n-1 0\n1 2 0\n", 1),
        ("p cnf+ 2 2\n-1 0\n1 2 <= 1\n", 1),
        ("p wcnf+ 2 2 9\n3 2 0\n9 w 2*1 -5*-2 = -3\n", 3),
        ("* #variable= 2 #constraint= 1\nmin: -3 x1 +5 ~x2 ;\n+1 x1 +1 x2 <= 1;\n", 2),
        ("max: -3 x1 -5 ~x2 +7 x2;\n1 x1 1 ~x2 = 2 ;\n", -8),
        ("+1 x1 -1 x2 >= 1 ;\n", 0),
    ],
)
def test_plain_spellings(instance, value):
    assert is_read_and_agrees(instance, version_2("", "s UNKNOWN"))
    certificate = version_2("", f"s SATISFIABLE,o {value},v 10")
    assert is_read_and_agrees(instance, certificate) and check_both(instance, certificate).status == "bounds"


@built
@pytest.mark.parametrize(
    "instance", ["1 1 0\n1 2\n0\n", "1 1 0\n1 2 0 1 3 0\n", "1 1 0\n4.0 2 0\n", "min: 1 x1 ;\n1 x1\n>= 1 ;\n"]
)
def test_other_spellings_get_a_line_that_says_so(instance):
    with pytest.raises(mschecker.InputError, match=f"<stream>:2: .*{NOT_PLAIN}"):
        mschecker.check(stream(instance), stream(version_2("")), verified=True)


@built
def test_ids_and_variables_beyond_the_flat_arrays():
    """Pages are made and freed, and a long scope is detached. Only the last lemma is live at the end."""
    instance, count = "1 5000000 0\n1 -5000000 0\nh 1 0\n", 30_000
    churn = ["lemma + 1 0 3 0", *["lemma + 1 0 -1 0,delete -2 0"] * count]
    ending = ["core 1 1 2 0", "cutoff 1"]
    scoped = ["assume 1 0", *churn, *ending, "end +"]
    for steps, status in [
        ([*churn, "unit -1 0", *ending], "bounds"),
        ([*churn, "unit -5000 0"], "rejected"),
        ([*scoped, "unit 4 0", "core 1 1 2 0"], "bounds"),
        ([*scoped, f"unit {count + 4} 0"], "rejected"),
    ]:
        files = instance.encode(), version_2(",".join(steps)).encode()
        result = mschecker.check(*map(stream, files))
        assert result.status == status and compare_verified(result, *files, None, False)
