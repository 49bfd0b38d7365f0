import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pysolvers
import pytest

from msbuilder import cadical
from msbuilder.cadical import Cadical
from solvers.budget import Budget


def add_pigeonhole(solver, holes):
    for pigeon in range(holes + 1):
        solver.add_clause([pigeon * holes + hole + 1 for hole in range(holes)])
    for hole in range(holes):
        for first, second in combinations(range(holes + 1), 2):
            solver.add_clause([-(first * holes + hole + 1), -(second * holes + hole + 1)])


def pigeonhole_trace():
    with Cadical() as solver:
        add_pigeonhole(solver, 6)
        assert solver.solve([], Budget()) is False
        return solver.read_trace()


def test_models_and_cores():
    with Cadical() as solver:
        solver.add_clause([-1, -2])
        solver.add_clause([3, 4])
        assert solver.solve([3, 1, 2], Budget()) is False
        assert sorted(solver.core()) == [1, 2]
        assert solver.read_trace().splitlines()[-1].startswith(b"u ")
        assert solver.read_trace() == b""
        assert solver.solve([1, -3], Budget()) is True
        assert solver.model() == [1, -2, -3, 4]


def test_a_trace_of_several_slices_is_whole():
    known = set()
    trace = pigeonhole_trace()
    assert b"s UNKNOWN" in trace
    for kind, *words in map(bytes.split, trace.splitlines()):
        if kind in b"lu":
            assert known >= set(words[words.index(b"0") + 1 : -1])
        if kind in b"il":
            known.add(words[0])


def test_limits_end_a_call():
    budget = Budget()
    with Cadical() as solver:
        add_pigeonhole(solver, 12)
        assert solver.solve([], budget, conflicts=10) is None
        with budget.limited(1_000_000):
            assert solver.solve([], budget) is None
    assert 1_000_000 <= budget.work < 3_000_000


def test_threads_agree_and_the_process_is_left_as_it_was():
    def state():
        return dict(os.environ), signal.getsignal(signal.SIGINT), len(os.listdir("/dev/fd"))

    before = state()
    with ThreadPoolExecutor(2) as pool:
        assert set(pool.map(lambda _: pigeonhole_trace(), range(3))) == {pigeonhole_trace()}
    assert state() == before


@pytest.mark.parametrize("limit", [0, 20, 5000])
def test_a_trace_that_cannot_be_written_is_noticed(limit):
    script = (
        "import resource; from tests.maxres.test_cadical import pigeonhole_trace\n"
        f"resource.setrlimit(resource.RLIMIT_FSIZE, ({limit}, {limit})); pigeonhole_trace()"
    )
    run = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True)
    assert "no space is left" in run.stderr
    assert "file-size limit" in run.stderr.splitlines()[-1]


@pytest.mark.parametrize("fault", ["no such solver", "option ignored"])
def test_another_pysat_is_refused_with_the_version_needed(monkeypatch, fault):
    if fault == "no such solver":
        monkeypatch.delattr(pysolvers, "cadical300_new")
    else:
        configure = pysolvers.cadical300_set
        monkeypatch.setattr(
            pysolvers,
            "cadical300_set",
            lambda solver, name, value: name == "lidrup" or configure(solver, name, value),
        )
    cadical._require_expected_trace.cache_clear()
    with pytest.raises(RuntimeError, match=r"install python-sat>=1\.9"):
        Cadical()


def test_a_file_size_limit_is_blamed_on_neither_pysat_nor_the_output():
    script = (
        "import resource; from msbuilder.cli import main\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); main(['-', '--engine', 'maxres'])"
    )
    clauses = "".join(f"1 {x} {2 * y} {3 * z} 0\n" for x in (1, -1) for y in (1, -1) for z in (1, -1))
    run = subprocess.run([sys.executable, "-Bc", script], input=clauses, capture_output=True, text=True)
    cause = "no space is left for the SAT solver's trace: the file-size limit (ulimit -f) is 0 bytes"
    assert (run.returncode, run.stderr) == (1, f"ms-builder: {cause}\n")
