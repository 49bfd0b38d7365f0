import gzip
import lzma
from itertools import combinations
from math import inf
from random import Random

import pytest

from msaudit import Fault, assert_confirmed
from msaudit.verify import prover
from msformats.formula import HARD
from tests.verify.helpers import RIGHT, SMALL

CONTRADICTION = "h 1 0\nh -1 0\n"


def hard_instance():
    rng = Random(0)
    return [(1, [rng.choice([-x, x]) for x in rng.sample(range(1, 301), 3)]) for _ in range(4000)]


@pytest.mark.parametrize(
    "output",
    [
        RIGHT,
        "c hello\no 9\no 3\nv -1 2\ns OPTIMUM FOUND",
        "s OPTIMUM FOUND\no 3\nv -1\nv 2 0\n",
        "s OPTIMUM FOUND\r\no 3\r\nv 0 1\r\n",
        "s OPTIMUM FOUND\nv 0\nv 1\n",
        "o 3\ns OPTIMUM FOUND\nv 2 0\n",
        "\x1b[1;32mo 3\x1b[0m\n\x1b[1ms OPTIMUM FOUND\x1b(B\x1b[m\nv 01\n",
        "s OPTIMUM FOUND\no 3\nv -1 2\nv 1 -2\nv -1 -2\n",
        "sat\n(define-fun k!2 () Bool\n  true)\n   3\n",
        RIGHT.encode("utf-16"),
        gzip.compress(RIGHT.encode()),
    ],
)
def test_every_spelling_of_a_right_answer_is_confirmed(judge, output):
    verdict = judge(output, lzma.compress(SMALL.encode()))
    assert (verdict.outcome, verdict.lower, verdict.upper) == ("CONFIRMED", 3, 3)


@pytest.mark.parametrize(
    ("instance", "output", "bounds"),
    [
        (SMALL, "o 5\ns SATISFIABLE\nv 10\n", (0, 5)),
        (CONTRADICTION, "s UNSATISFIABLE\n", (inf, inf)),
        ("", "s OPTIMUM FOUND\no 0\n", (0, 0)),
        (f"{2**63 - 1} 1 0\n{2**63 - 2} -1 0\n", f"o {2**63 - 2}\ns OPTIMUM FOUND\nv 1\n", (2**63 - 2,) * 2),
    ],
)
def test_other_honest_answers_are_confirmed(judge, instance, output, bounds):
    verdict = judge(output, instance)
    assert (verdict.outcome, (verdict.lower, verdict.upper)) == ("CONFIRMED", bounds)


@pytest.mark.parametrize(
    ("output", "fault", "evidence"),
    [
        ("o 0\ns OPTIMUM FOUND\nv 11\n", Fault.BROKEN_CLAUSE, "hard clause 1 (h -1 -2 0)"),
        ("v 11\n", Fault.BROKEN_CLAUSE, "hard clause 1"),
        ("s UNKNOWN\nv 1 2 0\n", Fault.BROKEN_CLAUSE, "hard clause 1"),
        ("o 3\nv 10\n", Fault.COST, "costs 5, not 3"),
        (
            "o 3\ns OPTIMUM FOUND\nv -1 2 1\n",
            Fault.MALFORMED,
            "line 3 of the output: the model makes variable 1",
        ),
        ("s OPTIMUM FOUND\no 3\nv 1 -2\nv -1 2\n", Fault.COST, "costs 5, not 3"),
        ("o 3\ns OPTIMUM FOUND\nv 10\n", Fault.COST, "costs 5, not 3"),
        ("o 6\ns SATISFIABLE\nv 10\n", Fault.COST, "costs 5, not 6"),
        ("o 5\ns OPTIMUM FOUND\nv 10\n", Fault.NOT_OPTIMAL, "the optimum is 3: v 01"),
        ("o 3\ns OPTIMUM FOUND\nv 0\n", Fault.SHORT_MODEL, "for 2 variables"),
        ("s UNSATISFIABLE\n", Fault.SATISFIABLE, "v 01"),
        ("o 2\ns OPTIMUM FOUND\n", Fault.COST, "the optimum is 3"),
        ("o 4\ns OPTIMUM FOUND\n", Fault.NOT_OPTIMAL, "v 01"),
    ],
)
def test_a_wrong_answer_comes_with_evidence(judge, output, fault, evidence):
    verdict = judge(output)
    assert (verdict.outcome, verdict.fault) == ("WRONG", fault)
    assert evidence in str(verdict)
    with pytest.raises(AssertionError, match=r"1 of 1 answers are not confirmed\nWRONG"):
        assert_confirmed(verdict, allow_undecided=True)


@pytest.mark.parametrize(
    "output", ["", "s UNKNOWN\n", "o 5\nv 10\n", "o 5\nv 10\no 3\n", "o 3\nv -1", "o 3\ns OPTIMUM FOUND\n"]
)
def test_no_answer_is_undecided_with_the_bounds(judge, output):
    verdict = judge(output)
    assert (verdict.outcome, verdict.lower, verdict.upper) == ("UNDECIDED", 3, 3)
    assert_confirmed(verdict, allow_undecided=True)
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_confirmed(verdict)


def test_output_in_no_known_form_is_shown(judge):
    reason = judge("searching\nbest cost = 3\n\n").reason
    assert all(part in reason for part in ("`s`, `o` or `v`", "z3", "toulbar2", "'best cost = 3'"))


def test_an_empty_batch_confirms_nothing():
    with pytest.raises(AssertionError, match="no answer was judged"):
        assert_confirmed([])


def test_minsat_is_another_problem(judge):
    assert judge("o 0\ns OPTIMUM FOUND\nv 00\n", minsat=True).outcome == "CONFIRMED"
    assert judge(RIGHT, minsat=True).fault == Fault.COST


def test_our_time_limit_is_undecided(judge):
    holes = range(1, 21)
    pigeons = [[20 * pigeon + hole for hole in holes] for pigeon in range(21)]
    apart = [[-x, -y] for column in zip(*pigeons, strict=True) for x, y in combinations(column, 2)]
    verdict = judge("s UNSATISFIABLE\n", [(HARD, clause) for clause in pigeons + apart], time_limit=0)
    assert (verdict.outcome, verdict.upper) == ("UNDECIDED", inf)
    assert "between" in verdict.reason


def test_a_better_model_ends_a_search_that_would_not_finish(judge, monkeypatch):
    monkeypatch.setattr(prover, "SECONDS_PAST_REFUTATION", 0.01)
    verdict = judge(f"s OPTIMUM FOUND\nv {'0' * 300}\n", hard_instance())
    assert verdict.fault == Fault.NOT_OPTIMAL
    assert verdict.lower < verdict.upper


def test_a_lying_builder_confirms_nothing(judge, monkeypatch):
    def lie(task, sink, **_):
        sink.write(b"p mscert 1 max\no 5\ns OPTIMUM FOUND\nv 10\n")
        task.offer("10")
        task.raise_lower(5)

    monkeypatch.setattr(prover, "write_certificate", lie)
    verdict = judge("o 5\ns OPTIMUM FOUND\nv 10\n")
    assert (verdict.outcome, verdict.own_fault) == ("UNDECIDED", True)
    assert "checker" in verdict.reason
    with pytest.raises(AssertionError, match="checker"):
        assert_confirmed(verdict, allow_undecided=True)


@pytest.mark.parametrize(
    ("instance", "output", "place"),
    [("1 1 0\n1 x 0\n", RIGHT, "instance:2: "), (SMALL, "o 3\nv 0?\n", "output:2: ")],
)
def test_unreadable_input_names_its_line(judge, instance, output, place):
    with pytest.raises(ValueError, match=place):
        judge(output, instance)
