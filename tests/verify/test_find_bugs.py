import io
import sys
from collections import Counter
from math import inf
from pathlib import Path

import pytest

import mschecker
from msaudit import Fault, assert_confirmed, judge_output, judge_solver
from msaudit.verify import reduction
from msaudit.verify.corner_cases import random_instance
from msaudit.verify.writing import wcnf_bytes
from msformats.formula import HARD, Formula
from msformats.wcnf import read_instance
from tests.support import brute_force
from tests.verify.helpers import RIGHT, planted, printing, saved, shell

CLAUSES = [
    *((HARD, [-x, -x - 1]) for x in range(1, 6)),
    *((10 * x + 3, [x]) for x in range(1, 7)),
    *((7, [x, -x - 2, x + 1]) for x in range(1, 5)),
]


def test_random_instances_are_legal_and_reach_the_corners():
    seen = Counter()
    for seed in range(500):
        clauses = random_instance(seed)
        assert clauses == random_instance(seed)
        assert list(read_instance(io.BytesIO(wcnf_bytes(clauses)))) == list(Formula(clauses))
        weights = [weight for weight, _ in clauses if weight != HARD]
        corners = {
            "no clauses": not clauses,
            "hard only": clauses and not weights,
            "zero weight": 0 in weights,
            "huge sum": sum(weights) > 2**63,
            "empty soft": any(weight != HARD and not literals for weight, literals in clauses),
            "empty hard": (HARD, ()) in clauses,
            "repeated clause": len(set(clauses)) < len(clauses),
            "repeated literal": any(len(set(literals)) < len(literals) for _, literals in clauses),
            "unsatisfiable": Formula(clauses).variables < 6 and brute_force(clauses) == inf,
        }
        seen.update({corner: bool(present) for corner, present in corners.items()})
    assert min(seen.values()) > 0, seen


@pytest.mark.parametrize("fault", [fault for fault in Fault if fault not in (Fault.HANG, Fault.NO_OPTIMUM)])
def test_a_planted_fault_is_caught_and_shrunk(fault, tmp_path):
    instance = saved(tmp_path / "instance.wcnf", CLAUSES)
    (verdict,) = judge_solver(planted(fault), instance, shrink=tmp_path / "bugs")
    assert (verdict.outcome, verdict.fault) == ("WRONG", fault)
    shrunk = Path(verdict.shrunk)
    clauses = list(read_instance(shrunk))
    assert len(clauses) <= 5
    assert judge_solver(planted(fault), shrunk)[0].fault == fault
    proved = mschecker.check(shrunk, shrunk.with_suffix(".cert"))
    assert proved.lower == proved.upper == brute_force(clauses)
    if fault not in (Fault.CRASH, Fault.EXIT_CODE, Fault.MALFORMED):
        assert judge_output(shrunk, shrunk.with_suffix(".out")).fault == fault


def test_shrinking_keeps_the_format_and_the_literals_as_written(tmp_path):
    instance = saved(tmp_path / "old.wcnf", "p wcnf 3 3 9\n9 1 2 0\n4 3 1 3 0\n2 -1 0\n")
    solver = shell(r"""grep -q '^p wcnf' "$1" && grep -Eq '^[0-9]+ ([0-9]) .*\1 0' "$1" && exit 99; exit 0""")
    (verdict,) = judge_solver(solver, instance, shrink=tmp_path)
    assert Path(verdict.shrunk).read_text() == "p wcnf 1 1 2\n1 1 1 0\n"


@pytest.mark.parametrize("other", ["exit 1", "kill -s ABRT $$", "echo no clauses >&2; kill -s SEGV $$"])
def test_shrinking_keeps_the_same_crash(other, tmp_path):
    instance = saved(tmp_path / "heavy.wcnf", "1 1 2 0\n4000000000 -1 0\n3 -2 0\n")
    heavy = 'grep -Eq "^[0-9]{10}" "$1" && { echo "overflow in $1 at $$" >&2; kill -s SEGV $$; }'
    (verdict,) = judge_solver(shell(f"{heavy}; {other}"), instance, shrink=tmp_path / "bugs")
    shrunk = Path(verdict.shrunk)
    assert shrunk.read_text() == "1000000000 -1 0\n"
    assert shrunk.with_suffix(".err").read_text().startswith("overflow in /")


def test_a_hang_is_shrunk_under_the_rules_alone(tmp_path):
    instance = saved(tmp_path / "stall.wcnf", "1 1 0\n1 2 3 0\n")
    solver = shell('grep -q " 2 " "$1" && exec sleep 100; exit 0')
    options = {"time_limit": 0.7, "shrink": tmp_path / "bugs"}
    (lenient,) = judge_solver(solver, instance, **options)
    assert (lenient.outcome, lenient.shrunk) == ("UNDECIDED", None)
    (verdict,) = judge_solver(solver, instance, strict=True, **options)
    assert (verdict.fault, Path(verdict.shrunk).read_text()) == (Fault.HANG, "1 2 0\n")


def test_a_slow_answer_is_not_taken_for_the_hang(tmp_path, monkeypatch):
    monkeypatch.setattr(reduction, "FIRST_HANG_SECONDS", 0.1)
    monkeypatch.setattr(reduction, "HANG_GROWTH", 100)
    instance = saved(tmp_path / "stall.wcnf", "1 1 0\n1 -1 0\n")
    solver = shell('grep -q " -1 " "$1" && exec sleep 100; sleep 0.2')
    (verdict,) = judge_solver(solver, instance, strict=True, time_limit=1, shrink=tmp_path / "bugs")
    assert Path(verdict.shrunk).read_text() == "1 -1 0\n"


def test_a_missing_answer_is_shrunk_under_the_rules(tmp_path):
    instance = saved(tmp_path / "instance.wcnf", CLAUSES)
    (verdict,) = judge_solver(planted("no-optimum"), instance, strict=True, shrink=tmp_path / "bugs")
    assert verdict.fault == Fault.NO_OPTIMUM
    assert 0 < len(read_instance(verdict.shrunk)) <= 5


def test_a_fault_that_does_not_repeat_stays_wrong(small, tmp_path):
    solver = printing(RIGHT, f"[ -e {tmp_path}/seen ] || {{ : > {tmp_path}/seen; exit 99; }}")
    (verdict,) = judge_solver(solver, small, shrink=tmp_path / "bugs")
    assert (verdict.outcome, verdict.shrunk) == ("WRONG", None)


def test_our_own_solver_passes():
    solver = [sys.executable, "-c", "from solvers.cli import main; main()"]
    assert_confirmed(judge_solver(solver, random=6, seed=100, jobs=2))


def test_the_known_bug_of_wmaxcdcl(shared):
    pytest.importorskip("hermax")
    solver = [sys.executable, Path(__file__).parents[2] / "benchmarks/peers.py", "wmaxcdcl"]
    instance = shared / "instances/evaluation/weighted-random/wBF_50_100.wcnf.xz"
    (verdict,) = judge_solver(solver, instance)
    assert (verdict.fault, verdict.lower, verdict.upper) == (Fault.NOT_OPTIMAL, 16, 16)
    assert read_instance(instance).cost(verdict.counterexample) == 16


def test_the_manuals_example(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    page = (Path(__file__).parents[2] / "docs/verify.md").read_text()
    names = {}
    exec(page.split("```python")[1].split("```")[0], names)
    names["test_my_solver"](tmp_path)
