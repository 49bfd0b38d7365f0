"""ms-checker as a process: its lines and exit codes, its limits, and its faults."""

import json
import os
import resource
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

from tests.checker.helpers import check_both, extended, wcnf

COMMAND = [sys.executable, "-c", "from mschecker.cli import main; main()"]
CLASH = wcnf("2 1, 3 -1")
PROOF = extended("core 2 1 2 0", "o 2, s OPTIMUM FOUND, v 0")


@pytest.fixture(params=["kernel", "reference"])
def run(request, tmp_path):
    def run(instance, certificate, *flags, memory=2**31, stdout=subprocess.PIPE):
        (tmp_path / "x.wcnf").write_text(instance)
        finished = subprocess.run(
            [*COMMAND, "x.wcnf", "-", *flags, *["--reference"] * (request.param == "reference")],
            input=certificate,
            stdout=stdout,
            stderr=subprocess.PIPE,
            text=True,
            cwd=tmp_path,
            timeout=120,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (memory, memory)),
        )
        assert finished.stderr.count("\n") <= 1, finished.stderr
        return finished.returncode, finished.stdout, finished.stderr

    return run


def test_the_last_line_and_the_exit_code(run):
    assert run(CLASH, PROOF) == (0, "s VERIFIED OPTIMUM 2\n", "")
    assert run("h 0\n", "s UNSATISFIABLE") == (0, "s VERIFIED UNSATISFIABLE\n", "")
    assert run(CLASH, extended("core 1 1 2 0")) == (3, "s VERIFIED BOUNDS 1 inf\n", "")
    reason = "<stdin>:2: core: clause 1 must pay 3, but has 2 left\n"
    assert run(CLASH, extended("core 3 1 2 0")) == (1, "s NOT VERIFIED\n", reason)


def test_json(run):
    result = {"status": "optimum", "lower": 2, "upper": 2, "model": "0", "reason": None}
    assert json.loads(run(CLASH, PROOF, "--json")[1]) == result
    assert json.loads(run(CLASH, "s UNKNOWN", "--json")[1])["upper"] is None


def test_solution(run, tmp_path):
    (tmp_path / "out").write_text("s OPTIMUM FOUND\no 3\nv 1\n")
    assert run(CLASH, PROOF, "--solution", "out")[:2] == (1, "s NOT VERIFIED\n")
    assert run(CLASH, PROOF, "--solution", "no") == (2, "", "no: cannot read: No such file or directory\n")
    assert run(CLASH, PROOF, "--solution", "-")[0] == 2


def test_warnings_and_bad_usage(run):
    assert "warning" in run("p wcnf 1 7\n" + CLASH, PROOF)[2]
    assert run("p wcnf 1 7\n" + CLASH, PROOF, "-q")[2] == ""
    assert run(CLASH, PROOF, "--fast")[0] == 2


def test_huge_numbers_are_refused_at_once(run):
    assert run("1 2000000000 0\n", "")[0] == 2
    assert run("9" * 10**6 + " 1 0\n", "")[0] == 2
    assert "expected a weight" in run(CLASH, extended(f"core {'9' * 10**6} 1 2 0"))[2]
    assert run("p wcnf 100000000 500000000\n1 100000000 0\n", extended("split 2 1 1 1"), "-q")[0] == 3


def test_counters_that_double_forty_times(run):
    steps = ",".join(f"counter {2**k} #{2 ** (k - 1)} #{2 ** (k - 1)}" for k in range(2, 42))
    assert (
        "counter: the variables would be over the limit" in run(CLASH, extended(f"counter 2 1 1, {steps}"))[2]
    )


def test_deep_scopes_and_long_chains():
    depth = 10_000
    scopes = "assume 1 0," * depth + "false 2 0," + "end 3, unit 3 0," * depth + "false 1 0"
    assert check_both(CLASH, extended(f"model 0, {scopes}", "o 2, s OPTIMUM FOUND, v 0")).status == "optimum"
    starts = [k * (k + 1) // 2 + 1 for k in range(1, 3000)]
    chain = ",".join(f"counter {start} #{last} 1" for last, start in pairwise(starts))
    moved = extended(f"counter 2 1 1, {chain}, move 2 1 {starts[-1]} {'1 ' * 3000} 0")
    assert check_both("3000 -1 0\n", moved).status == "bounds"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_and_a_closed_pipe(run):
    reader, writer = os.pipe()
    os.close(reader)
    with open("/dev/full", "w") as full, open(writer, "w") as closed:
        for sink in (full, closed):
            code, _, message = run(CLASH, PROOF, stdout=sink)
            assert code == 1 and message.startswith("ms-checker: cannot write the result")


def test_running_out_of_memory(run):
    instance = f"1 1 0\nh -1 {' '.join(map(str, range(2, 7000)))} 0\n"
    assert run(instance, extended("msres 3 1 1 1 2"), memory=2**26) == (1, "", "ms-checker: out of memory\n")


@pytest.mark.parametrize("run", ["kernel"], indirect=True)
def test_memory_follows_the_live_clauses(run):
    """Three million clauses would fill 96 MB."""
    literals = " ".join(map(str, range(1, 1000)))
    steps = "".join(
        f"define {first} {variable} {literals} 0, delete {' '.join(map(str, range(first, first + 1000)))} 0,"
        for variable, first in enumerate(range(2, 3_000_000, 1000), 1000)
    )
    assert run(f"1 {literals} 0\n", extended(steps), memory=2**26)[0] == 3


def test_the_reference_needs_only_the_standard_library(tmp_path):
    (tmp_path / "x.wcnf").write_text(CLASH)
    command = [
        sys.executable,
        "-S",
        "-X",
        "importtime",
        *COMMAND[1:],
        tmp_path / "x.wcnf",
        "-",
        "--reference",
    ]
    root = Path(__file__).resolve().parents[2]
    finished = subprocess.run(command, input=PROOF, text=True, capture_output=True, cwd=root, check=True)
    assert "mschecker.reference" in finished.stderr and "mschecker.kernel" not in finished.stderr
