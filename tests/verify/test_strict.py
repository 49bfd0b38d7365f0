import pytest

from msaudit import Fault, assert_confirmed, judge_solver
from tests.verify.helpers import RIGHT, planted, printing


@pytest.mark.parametrize(
    ("output", "lenient", "fault", "evidence"),
    [
        ("s OPTIMUM FOUND\nv 01\n", "CONFIRMED", Fault.MALFORMED, "no o line"),
        ("o 3\ns OPTIMUM\nv 01\n", "CONFIRMED", Fault.MALFORMED, "line 2 of the output: it must be spelt"),
        ("o 3\ns optimum found\nv 01\n", "CONFIRMED", Fault.MALFORMED, "spelt"),
        (RIGHT + "s OPTIMUM FOUND\n", "CONFIRMED", Fault.MALFORMED, "only one `s` line"),
        (RIGHT + "v 10\n", "CONFIRMED", Fault.MALFORMED, "only one model"),
        ("o 5\nv 10\n" + RIGHT, "CONFIRMED", Fault.MALFORMED, "only one model"),
        (RIGHT.replace("3", "3.0"), "CONFIRMED", Fault.MALFORMED, "integer"),
        (RIGHT.replace("01", "-1 2"), "CONFIRMED", Fault.MALFORMED, "not literals"),
        (RIGHT.rstrip(), "CONFIRMED", Fault.MALFORMED, "no line end"),
        (" " + RIGHT, "CONFIRMED", Fault.MALFORMED, "must start"),
        ("\x1b[1m" + RIGHT, "CONFIRMED", Fault.MALFORMED, "colour"),
        ("sat\n(define-fun k!2 () Bool true)\n3\n", "CONFIRMED", Fault.MALFORMED, "z3"),
        ("o 3\ns SATISFIABLE\nv 01\n", "CONFIRMED", Fault.NO_OPTIMUM, "is wanted"),
        ("o 3\ns OPTIMUM FOUND\n", "UNDECIDED", Fault.MALFORMED, "no v line"),
        ("o 3\nv 01\n", "UNDECIDED", Fault.NO_OPTIMUM, "no s line"),
        ("s UNKNOWN\n", "UNDECIDED", Fault.NO_OPTIMUM, "no answer"),
        ("", "UNDECIDED", Fault.NO_OPTIMUM, "empty"),
        ("o 0\nv 11\n", "WRONG", Fault.BROKEN_CLAUSE, "hard clause 1"),
    ],
)
def test_what_only_the_rules_fail(judge, output, lenient, fault, evidence):
    assert judge(output).outcome == lenient
    verdict = judge(output, strict=True)
    assert (verdict.outcome, verdict.fault) == ("WRONG", fault)
    assert evidence in verdict.reason


def test_a_malformed_file_is_wrong_by_the_rules(judge):
    assert judge("s MAYBE\n", strict=True).fault == Fault.MALFORMED


@pytest.mark.parametrize(
    ("instance", "output"),
    [
        ("h -1 -2 0\n3 1 0\n5 2 0\n", "c hello\no 8\no 3\ns OPTIMUM FOUND\nv 0\nv 1\nc bye"),
        ("h 1 0\nh -1 0\n", "s UNSATISFIABLE\n"),
        ("", "s OPTIMUM FOUND\no 0\nv\n"),
    ],
)
def test_answers_by_the_rules_pass(judge, instance, output):
    assert_confirmed(judge(output, instance, strict=True))


@pytest.mark.parametrize(
    ("ending", "fault"), [("exit 30", None), ("exit 0", Fault.EXIT_CODE), ("exec sleep 100", Fault.HANG)]
)
def test_a_right_answer_must_end_rightly(small, ending, fault):
    (verdict,) = judge_solver(printing(RIGHT, ending), small, strict=True, time_limit=1 if fault else None)
    assert (verdict.outcome, verdict.fault) == ("WRONG" if fault else "CONFIRMED", fault)


def test_a_solver_that_keeps_the_rules_passes(small):
    assert_confirmed(judge_solver(planted("none"), small, strict=True))
