from math import inf
from pathlib import Path

import pytest

import mschecker
from msaudit import Fault, assert_confirmed, judge_solver
from tests.verify.helpers import printing, saved, shell

# Of its models x1 x3, x2 x3 and x1 x2, the objective is -1, -7 and -2.
CONSTRAINTS = "+1 x1 +1 x2 +1 x3 = 2 ;\n"
LEAST = f"min: +2 x1 -4 x2 -3 x3 ;\n{CONSTRAINTS}"
MOST = LEAST.replace("min", "max")
AT_MOST = "p wcnf+ 3 4 20\n2 1 0\n3 2 0\n4 3 0\n20 1 2 3 <= 2\n"


@pytest.mark.parametrize(
    ("instance", "output", "reason", "bounds"),
    [
        (LEAST, "o -7\ns OPTIMUM FOUND\nv -x1 x2\nv x3\n", "optimum -7", (-7, -7)),
        (MOST, "o -1\ns OPTIMUM FOUND\nv x1 -x2 x3\n", "optimum -1", (-1, -1)),
        (CONSTRAINTS, "s SATISFIABLE\nv x1 x2 -x3\n", "satisfiable", (0, 0)),
        (MOST + "+1 x1 +1 x2 >= 3 ;\n", "s UNSATISFIABLE\n", "unsatisfiable", (-inf, -inf)),
        (AT_MOST, "o 2\ns OPTIMUM FOUND\nv 011\n", "optimum 2", (2, 2)),
    ],
)
def test_a_right_answer_in_the_files_own_terms(judge, instance, output, reason, bounds):
    verdict = judge(output, instance, strict=True)
    assert (verdict.outcome, verdict.reason, (verdict.lower, verdict.upper)) == ("CONFIRMED", reason, bounds)


@pytest.mark.parametrize(
    ("instance", "output", "fault", "evidence"),
    [
        (LEAST, "o -2\ns OPTIMUM FOUND\nv x1 x2\n", Fault.NOT_OPTIMAL, "the optimum is -7: v 011"),
        (MOST, "o -2\ns OPTIMUM FOUND\nv x1 x2\n", Fault.NOT_OPTIMAL, "the optimum is -1: v 101"),
        (MOST, "o 1\ns OPTIMUM FOUND\nv x1 x3\n", Fault.COST, "costs -1, not 1"),
        (MOST, "o 0\ns SATISFIABLE\n", Fault.COST, "no model costs 0; the optimum is -1"),
        (MOST, "o -7\ns OPTIMUM FOUND\n", Fault.NOT_OPTIMAL, "cost -7 is called optimal"),
        (MOST, "s UNSATISFIABLE\n", Fault.SATISFIABLE, "a model of cost -1"),
        (LEAST, "s SATISFIABLE\nv x2\n", Fault.BROKEN_CLAUSE, "+1 x1 +1 x2 +1 x3 >= 2"),
        (AT_MOST, "o 0\ns OPTIMUM FOUND\nv 111\n", Fault.BROKEN_CLAUSE, "+1 ~x1 +1 ~x2 +1 ~x3 >= 1"),
    ],
)
def test_a_wrong_answer_in_the_files_own_terms(judge, instance, output, fault, evidence):
    verdict = judge(output, instance)
    assert verdict.fault == fault
    assert evidence in str(verdict)


def test_a_model_bounds_a_maximum_from_below(judge):
    verdict = judge("o -2\ns SATISFIABLE\nv x1 x2 -x3\n", MOST)
    assert (verdict.outcome, verdict.lower) == ("CONFIRMED", -2)
    assert verdict.upper >= -1


def test_a_folder_gives_opb_files_and_the_solver_sees_their_kind(tmp_path):
    saved(tmp_path / "a b.opb", LEAST)
    saved(tmp_path / "name less", LEAST)
    solver = printing("o -7\ns OPTIMUM FOUND\nv x2 x3\n", 'case "$1" in *.opb) exit 30;; esac; exit 1')
    verdicts = judge_solver(solver, tmp_path)
    assert len(verdicts) == 2
    assert_confirmed(verdicts)


@pytest.mark.parametrize("option", ["old_format", "minsat"])
def test_what_opb_cannot_be(option, tmp_path):
    (verdict,) = judge_solver("true", saved(tmp_path / "a.opb", LEAST), **{option: True})
    assert verdict.unreadable
    assert option.replace("_", "-") in verdict.reason


@pytest.mark.parametrize(
    ("name", "instance", "trigger", "shrunk"),
    [
        ("a.opb", LEAST + "+1 x1 >= 0;", "x2.* = ", "* #variable= 2 #constraint= 1\n+1 x2 = 2 ;\n"),
        ("a.wcnf", AT_MOST, " 3 <=", "p wcnf+ 3 1 20\n20 3 <= 2\n"),
    ],
)
def test_shrinking_keeps_constraints_as_written(name, instance, trigger, shrunk, tmp_path):
    solver = shell(f'grep -q "{trigger}" "$1" && exit 99; exit 0')
    (verdict,) = judge_solver(solver, saved(tmp_path / name, instance), shrink=tmp_path / "bugs")
    path = Path(verdict.shrunk)
    assert (path.suffix, path.read_text()) == (Path(name).suffix, shrunk)
    assert mschecker.check(path, path.with_suffix(".cert")).status in ("optimum", "unsatisfiable")
