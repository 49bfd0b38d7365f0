import json
import signal
import subprocess
from xml.etree import ElementTree

import pytest

from tests.parallel.processes import eventually, is_gone
from tests.verify.helpers import RIGHT, SMALL, VERIFY, planted, printing, saved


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
