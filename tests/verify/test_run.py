import lzma
import os
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from msaudit import Fault, assert_confirmed, judge_solver
from msaudit.verify import runner
from tests.parallel.processes import children, eventually, is_gone
from tests.verify.helpers import RIGHT, SMALL, VERIFY, planted, printing, saved, shell


def pid_in(path):
    return int(eventually(lambda: path.exists() and path.read_text().strip()))


@pytest.mark.parametrize(
    ("output", "ending", "outcome", "fault"),
    [
        (RIGHT, "exit 0", "CONFIRMED", None),
        (RIGHT, "exit 30", "CONFIRMED", None),
        (RIGHT, "exit 10", "WRONG", Fault.EXIT_CODE),
        (RIGHT, "exit 20", "WRONG", Fault.EXIT_CODE),
        ("s UNKNOWN\n", "exit 30", "WRONG", Fault.EXIT_CODE),
        (RIGHT, "exit 1", "WRONG", Fault.CRASH),
        (RIGHT, "kill -s KILL $$", "WRONG", Fault.CRASH),
        ("v 0?", "exit 134", "WRONG", Fault.CRASH),
        ("s UNKNOWN\n", "exit 40", "UNDECIDED", None),
        ("", "exit 0", "UNDECIDED", None),
        ("v 11\n", "exit 30", "WRONG", Fault.BROKEN_CLAUSE),
        ("unsat\n", "exit 110", "WRONG", Fault.SATISFIABLE),
        (RIGHT, "exit 110", "WRONG", Fault.CRASH),
    ],
)
def test_exit_codes(small, output, ending, outcome, fault):
    (verdict,) = judge_solver(printing(output, ending), small)
    assert (verdict.outcome, verdict.fault) == (outcome, fault)


def test_no_shell_sees_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ["a b.wcnf", 'it\'s "q".wcnf', "-rf.wcnf", "$(touch made).wcnf", "{}.wcnf", "new\nWRONG.wcnf"]
    for name in names:
        saved(tmp_path / name, SMALL)
    verdicts = judge_solver(planted("none"), names)
    assert_confirmed(verdicts)
    assert [verdict.name for verdict in verdicts] == names
    assert all("\n" not in str(verdict) for verdict in verdicts)
    assert sorted(os.listdir()) == sorted(names)


@pytest.mark.parametrize("folder", ["plain", "a $(touch made) b"])
def test_a_name_stays_text_in_a_shell_of_the_users(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / folder).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / folder))
    names = ["x$(touch y).wcnf", "`touch y`.wcnf.xz", "a;touch y", "d $(touch y)/it's.wcnf", "*.wcnf"]
    for name in names:
        saved(tmp_path / name, lzma.compress(SMALL.encode()) if name.endswith(".xz") else SMALL)
    before = sorted(tmp_path.rglob("*"))
    script = planted("none").replace("'{}'", "{}") + " | cat"
    assert_confirmed(judge_solver(["sh", "-c", script], names))
    assert sorted(tmp_path.rglob("*")) == before


def test_a_crash_shows_the_end_of_standard_error(small):
    script = "seq 1000 >&2; printf '\\033[31mout of cheese\\033[0m\\n\\n' >&2; exit 2"
    (verdict,) = judge_solver(shell(script), small)
    assert verdict.reason.endswith("exited with code 2; its standard error ends: 999 | 1000 | out of cheese")
    with pytest.raises(AssertionError, match="stderr: 990\n"):
        assert_confirmed(verdict)
    (verdict,) = judge_solver([sys.executable, "-IS", "mistyped.py"], small)
    assert "mistyped.py" in str(verdict)


def test_a_folder_gives_its_instances_by_content(tmp_path):
    saved(tmp_path / "deep/packed.wcnf.xz", lzma.compress(SMALL.encode()))
    saved(tmp_path / "nameless", f"c a comment\n{SMALL}")
    saved(tmp_path / "README.md", "# Instances\n")
    saved(tmp_path / "answer.out", RIGHT)
    verdicts = judge_solver(planted("none").removesuffix("'{}'"), tmp_path)
    assert_confirmed(verdicts)
    assert [os.path.basename(verdict.name) for verdict in verdicts] == ["packed.wcnf.xz", "nameless"]


def test_the_time_limit_ends_the_whole_group(small, tmp_path):
    script = f"trap '' TERM; sleep 100 & echo $! > {tmp_path}/pid; wait"
    (verdict,) = judge_solver(shell(script), small, time_limit=0.5)
    assert verdict.outcome == "UNDECIDED"
    assert "time limit" in verdict.reason
    eventually(lambda: is_gone(pid_in(tmp_path / "pid")), 10)


def test_what_a_solver_leaves_running_is_ended(small, tmp_path):
    assert_confirmed(judge_solver(printing(RIGHT, f"sleep 100 & echo $! > {tmp_path}/pid"), small))
    eventually(lambda: is_gone(pid_in(tmp_path / "pid")), 10)


def test_an_anytime_solver_answers_at_sigterm(small):
    script = "trap 'echo o 5; echo s SATISFIABLE; echo v 10; exit 10' TERM; sleep 100 & wait"
    assert_confirmed(judge_solver(shell(script), small, time_limit=0.5))


@pytest.mark.parametrize("rest", ["o 3\nv -1\n", "v 01\no ", "v 00\no 1"])
def test_an_answer_that_we_cut_off_is_not_wrong(small, rest):
    (verdict,) = judge_solver(printing(f"s OPTIMUM FOUND\n{rest}", "exec sleep 100"), small, time_limit=0.3)
    assert verdict.outcome == "UNDECIDED"


def test_a_broken_model_is_wrong_even_if_the_solver_then_hangs(small):
    (verdict,) = judge_solver(printing("o 0\nv 11\n", "exec sleep 100"), small, time_limit=0.5)
    assert verdict.fault == Fault.BROKEN_CLAUSE


def test_a_flood_of_output_is_stopped(small, monkeypatch):
    monkeypatch.setattr(runner, "MAX_OUTPUT_BYTES", 1000)
    (verdict,) = judge_solver(printing("c chatter\n" * 200, "exec sleep 100"), small)
    assert "printed over 1,000 bytes" in verdict.reason


def test_a_killed_worker_is_replaced_and_its_solver_ended(small, tmp_path):
    once = f"if [ ! -e {tmp_path}/pid ]; then echo $$ > {tmp_path}/pid; kill -s KILL $PPID; sleep 100; fi"
    assert_confirmed(judge_solver(printing(RIGHT, once), small))
    eventually(lambda: is_gone(pid_in(tmp_path / "pid")), 10)


def test_a_case_that_kills_each_worker_is_undecided(small):
    (verdict,) = judge_solver(shell("kill -s KILL $PPID"), small)
    assert (verdict.outcome, verdict.reason) == ("UNDECIDED", "a worker process was killed by SIGKILL")


def test_nothing_outlives_a_killed_command(small, tmp_path):
    solver = shell(f"echo $$ > {tmp_path}/pid; sleep 100")
    with subprocess.Popen([*VERIFY, "--run", solver, small]) as command:
        try:
            pid_in(tmp_path / "pid")
            family = psutil.Process(command.pid).children(recursive=True)
        finally:
            command.kill()
    eventually(lambda: all(is_gone(member.pid) for member in family), 20)


def test_two_threads_leave_the_process_as_it_was(small):
    def state():
        handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGCHLD)]
        return handlers, dict(os.environ), children(), psutil.Process().num_fds()

    before = state()
    with ThreadPoolExecutor(2) as threads:
        right, wrong = threads.map(lambda fault: judge_solver(planted(fault), small), ["none", "wrong-cost"])
    assert (right[0].outcome, wrong[0].outcome) == ("CONFIRMED", "WRONG")
    assert state() == before
