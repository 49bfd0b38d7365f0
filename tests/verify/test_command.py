import json
import re
import resource
import signal
import subprocess
from xml.etree import ElementTree

import pytest

from tests.parallel.processes import eventually, is_gone
from tests.verify.helpers import IMPATIENT_VERIFY, RIGHT, SMALL, VERIFY, planted, printing, saved, shell


@pytest.mark.parametrize(
    ("output", "code", "line"),
    [
        (RIGHT, 0, "CONFIRMED small.wcnf: optimum 3"),
        (
            "o 5\ns OPTIMUM FOUND\nv 10\n",
            1,
            "WRONG small.wcnf: cost 5 is called optimal, but the optimum is 3: v 01",
        ),
        ("s UNKNOWN\n", 3, "UNDECIDED small.wcnf: no answer; the optimum is 3"),
    ],
)
def test_lines_and_exit_codes(ms_verify, small, output, code, line):
    done = ms_verify(small.name, "-", input=output)
    assert (done.returncode, done.stdout, done.stderr) == (code, f"{line}\n", "")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["small.wcnf"], "OUTPUT"),
        (["small.wcnf", "absent"], "absent: No such file"),
        (["--random", "3"], "--run"),
        (["small.wcnf", "-", "--old-format"], "--run"),
        (["--run", "true"], "--random"),
        (["--run", "'open", "small.wcnf"], "quotation"),
        (["--run", "./absent {}", "small.wcnf"], "./absent: no such program"),
    ],
)
def test_bad_usage_is_one_line(ms_verify, small, arguments, cause):
    done = ms_verify(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_an_unwritable_report_shows_before_any_work(ms_verify, small):
    done = ms_verify("--run", printing(RIGHT), small, "--json", "absent/report.json")
    assert (bool(done.returncode), done.stdout, done.stderr.count("\n")) == (True, "", 1)


def test_an_unreadable_instance_does_not_stop_the_batch(ms_verify, small, tmp_path):
    saved(tmp_path / "bad.wcnf", "1 1 0\n1 x 0\n")
    done = ms_verify("-q", "--run", printing(RIGHT), "bad.wcnf", small.name)
    assert (done.returncode, done.stdout) == (2, "CONFIRMED small.wcnf: optimum 3\n")
    assert done.stderr.startswith("bad.wcnf:2: ")


def test_names_and_output_stay_text_in_reports(ms_verify, small, tmp_path):
    name = '<b>&amp;"]]>\x1b.wcnf'
    saved(tmp_path / name, SMALL.replace("3", "2"))
    solver = printing(f"c </system-out><x>&\x01\n{RIGHT}")
    done = ms_verify("--run", solver, "--jobs", 2, "--json", "r.json", "--junit", "r.xml", name, small.name)
    assert done.returncode == 1
    assert done.stderr.splitlines()[3].split()[:2] == ["wrong-cost", "1"]
    report = json.loads((tmp_path / "r.json").read_text())
    assert report["summary"] == {"confirmed": 1, "wrong": 1, "undecided": 0}
    assert [(each["name"], each["upper"]) for each in report["instances"]] == [(name, 2), (small.name, 3)]
    suite = ElementTree.parse(tmp_path / "r.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert suite[0].get("name") == name.replace("\x1b", r"\x1b")
    assert suite[0].find("system-out").text.startswith("c </system-out><x>&\\x01\n")


def test_shrinking_is_reported(ms_verify, small, tmp_path):
    done = ms_verify("--run", planted("crash"), small.name, "--shrink", "bugs")
    assert done.stdout == "WRONG small.wcnf: the solver crashed: it was killed by SIGSEGV\n"
    assert "small.wcnf: shrunk to 2 clauses in bugs/small-" in done.stderr
    assert sorted(path.suffix for path in (tmp_path / "bugs").iterdir()) == [".cert", ".out", ".wcnf"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_batch_keeps_its_finished_work(small, tmp_path, number):
    slow = saved(tmp_path / "slow.wcnf", f"c slow\n{SMALL}")
    pid = tmp_path / "pid"
    solver = printing(RIGHT, f'if grep -q slow "$1"; then echo $$ > {pid}; sleep 100; fi')
    words = [*VERIFY, "--run", solver, small, slow, "--certificates", "store", "--json", "r.json"]
    with subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as command:
        eventually(lambda: pid.exists() and pid.read_text())
        command.send_signal(number)
        output, _ = command.communicate(timeout=60)
    assert (command.returncode, output.split()[0]) == (3, b"CONFIRMED")
    report = json.loads((tmp_path / "r.json").read_text())
    assert report["summary"] == {"confirmed": 1, "wrong": 0, "undecided": 1}
    assert len(list((tmp_path / "store").iterdir())) == 1
    eventually(lambda: is_gone(int(pid.read_text())), 10)


def test_a_stall_is_named_while_it_lasts(small, tmp_path):
    words = [*IMPATIENT_VERIFY, "--run", shell("exec sleep 100"), small.name]
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as command:
        notice = command.stderr.readline()
        command.terminate()
        rest = command.stderr.read()
    assert re.fullmatch(r"ms-verify: the solver has run for \d+ s on small.wcnf\n", notice)
    assert re.search(r"^interrupted; the solver has run for \d+ s on small.wcnf$", rest, re.MULTILINE)


def test_a_fault_of_our_own_is_exit_4_and_stays_with_its_instance(small, tmp_path):
    saved(tmp_path / "empty.wcnf", "c nothing\n")
    planted_fault = (
        "from msaudit.verify import prover; write = prover.write_certificate; "
        "prover.write_certificate = lambda task, *a, **k: (1 / len(task.formula), write(task, *a, **k)); "
    )
    solver = printing("s OPTIMUM FOUND\nv 01\n")
    words = [*VERIFY[:2], planted_fault + VERIFY[2], "-q", "--junit", "r.xml", "--run", solver]
    done = subprocess.run([*words, "empty.wcnf", small.name], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[1]) == (4, "CONFIRMED small.wcnf: optimum 3")
    (line,) = done.stderr.splitlines()
    assert line.startswith("ms-verify: a fault of our own on empty.wcnf: internal error: ZeroDivisionError")
    assert ElementTree.parse(tmp_path / "r.xml").getroot().get("errors") == "1"


def test_doubts_about_an_instance_are_passed_on(ms_verify, tmp_path):
    saved(tmp_path / "odd.wcnf", "p wcnf 2 7 9\n9 -1 -2 0\n3 1 0\n5 2 0\n")
    done = ms_verify("odd.wcnf", "-", input=RIGHT)
    assert (done.returncode, done.stderr.split(" the ")[0]) == (0, "odd.wcnf:1: warning:")


def limit_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))


def test_a_proof_needs_no_disk(ms_verify, tmp_path):
    clauses = [(1, [x * first, y * (first + 1)]) for first in range(1, 30) for x in (1, -1) for y in (1, -1)]
    instance = saved(tmp_path / "long.wcnf", clauses)
    done = ms_verify(instance.name, "-", input=f"s OPTIMUM FOUND\nv {'0' * 30}\n", preexec_fn=limit_files)
    assert (done.returncode, done.stdout) == (0, "CONFIRMED long.wcnf: optimum 29\n")


def test_output_that_we_cannot_hold_is_not_the_solvers_fault(ms_verify, small, scratch):
    done = ms_verify("-q", "--run", printing("c chatter\n" * 50 + RIGHT), small, preexec_fn=limit_files)
    assert (done.returncode, done.stderr.count("\n")) == (4, 1)
    assert str(scratch) in done.stderr
    assert "TMPDIR" in done.stderr
