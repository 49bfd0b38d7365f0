"""Signals, limits, and a machine that lets the run down."""

import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import mschecker
from tests.commands.running import assert_one_line, limit, run, start

PATIENCE = 60
WRITERS = pytest.mark.parametrize(("name", "flag"), [("ms-builder", "-o"), ("ms-solve", "--proof")])
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc, /dev/full or RLIMIT_AS")


@pytest.fixture
def earlier(tmp_path):
    """An output from an earlier run, which the test must leave as it was, with nothing beside it."""
    (tmp_path / "out").mkdir()
    path = tmp_path / "out" / "proof"
    path.write_text("earlier")
    yield path
    assert path.read_text() == "earlier"
    assert os.listdir(path.parent) == ["proof"]


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def children(process):
    """Found by their parent's id, since not every kernel lists a process's children."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == process.pid:
                found.append(int(stat.parent.name))
        except (OSError, IndexError):
            continue
    return found


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_solver_with_its_best_model_and_a_valid_proof(hard, tmp_path, number):
    with start("ms-solve", hard, "--proof", tmp_path / "proof") as solver:
        lines = [solver.stdout.readline().rstrip()]
        solver.send_signal(number)
        lines += solver.stdout.read().splitlines()
    costs = [int(line[2:]) for line in lines if line.startswith("o ")]
    assert (solver.returncode, lines[-2]) == (10, "s SATISFIABLE")
    assert mschecker.check(hard, tmp_path / "proof").upper == costs[-1]


@pytest.mark.parametrize("engine", ["auto", "maxres", "cores", "maxsatz"])
def test_the_time_limit_ends_each_engine_in_checked_bounds(hard, tmp_path, engine):
    finished = run("ms-builder", hard, "--engine", engine, "--time-limit", 0.4, "-o", tmp_path / "proof")
    verdict = mschecker.check(hard, tmp_path / "proof")
    assert (finished.returncode, verdict.status) == (3, "bounds")
    assert finished.stderr.endswith(f" and {verdict.upper}\n")


@pytest.mark.parametrize("flags", [[], ["--check"]], ids=str)
def test_a_signal_ends_a_read_that_would_never_end(flags):
    with start("ms-builder", "-", *flags, stdin=subprocess.PIPE) as builder:
        # More than a pipe holds, so the builder is reading when this returns.
        builder.stdin.write("1 1 0\n" * 100_000)
        builder.stdin.flush()
        builder.terminate()
        assert builder.wait(PATIENCE) == 3
        assert builder.stdout.read() == "p mscert 2 max\ns UNKNOWN\n"


def test_the_time_limit_ends_the_encoding_of_a_huge_problem():
    finished = run("ms-solve", "-", "--problem", "clique", "--time-limit", 0.3, input="p edge 30000 0\n")
    assert (finished.returncode, finished.stdout) == (0, "c nodes 0\ns UNKNOWN\n")


@linux_only
@pytest.mark.parametrize("name", ["ms-builder", "ms-solve"])
def test_the_highest_variable_works_in_two_gibibytes(name):
    memory, text = limit(resource.RLIMIT_AS, 2 << 30), "1 100000000 0\n2 -100000000 0\n"
    finished = run(name, "-", "-q", input=text, stdout=subprocess.DEVNULL, preexec_fn=memory)
    assert (finished.returncode, finished.stderr) == (0 if name == "ms-builder" else 30, "")


def test_the_time_limit_ends_the_wait_for_a_silent_pipe():
    with start("ms-solve", "-", "--time-limit", 0.2, stdin=subprocess.PIPE) as solver:
        assert solver.wait(PATIENCE) == 0
        assert solver.stdout.read().endswith("s UNKNOWN\n")


@linux_only
@pytest.mark.parametrize("name", ["ms-builder", "ms-solve"])
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_disk_and_a_closed_pipe_on_standard_output(name, small, unbuffered):
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    with open("/dev/full", "w") as full:
        assert_one_line(run(name, small, stdout=full, env=environment), 1, "<stdout>: cannot write: No space")
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        assert_one_line(
            run(name, small, stdout=pipe, env=environment), 1, "<stdout>: cannot write: Broken pipe"
        )


@WRITERS
def test_a_disk_that_fills_keeps_the_earlier_output(name, flag, small, earlier):
    finished = run(name, small, flag, earlier, preexec_fn=limit(resource.RLIMIT_FSIZE, 10))
    assert_one_line(finished, 1, f"{earlier}: cannot write")


@WRITERS
def test_bad_input_keeps_the_earlier_output(name, flag, earlier):
    assert_one_line(run(name, "-", flag, earlier, input="1 1 0\n1 x 0\n"), 2, "<stdin>:2: expected a literal")


@WRITERS
def test_an_unwritable_path_and_the_instance_itself_are_refused(name, flag, small, earlier):
    assert_one_line(run(name, small, flag, earlier / "below"), 2, "cannot write")
    assert_one_line(run(name, earlier, flag, earlier), 2, "it is also an input")


@linux_only
def test_running_out_of_memory_is_one_line(earlier):
    endless = [sys.executable, "-c", "import os\nwhile True: os.write(1, b'h 0\\n' * 99999)"]
    with subprocess.Popen(endless, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as source:
        memory = limit(resource.RLIMIT_AS, 200 << 20)
        finished = run("ms-builder", "-", "-o", earlier, stdin=source.stdout, preexec_fn=memory)
        source.kill()
    assert_one_line(finished, 1, "ms-builder: out of memory")


@linux_only
def test_a_killed_worker_is_one_line_and_leaves_no_orphan(hard, earlier):
    with start("ms-builder", hard, "--engine", "cores", "--jobs", 2, "-o", earlier) as builder:
        victim, other = wait_for(lambda: len(workers := children(builder)) == 2 and workers)
        os.kill(victim, signal.SIGKILL)
        _, message = builder.communicate(timeout=PATIENCE)
    assert (builder.returncode, message) == (1, "ms-builder: a worker process was killed by SIGKILL\n")
    assert not Path(f"/proc/{other}").exists()
