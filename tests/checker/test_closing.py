"""The header, the closing lines, and a solver's claim. `python -m fuzz.mutants` runs these."""

from math import inf

import pytest

import mschecker
from tests.checker.helpers import check_both, classic, extended, stream, wcnf

CLASH = wcnf("2 1, 3 -1, h 2")
CONTRADICTION = wcnf("h 1, h -1")
CORE = "core 2 1 2 0"
OPTIMAL = "s OPTIMUM FOUND, o 2, v 01"
PROOF = extended(CORE, OPTIMAL)


@pytest.mark.parametrize(
    ("instance", "certificate", "expected"),
    [
        (CLASH, PROOF, ("optimum", 2, 2, (-1, 2))),
        (CLASH, PROOF.upper().replace(" ", " \t") + "\nc end", ("optimum", 2, 2, (-1, 2))),
        (
            CLASH,
            extended(f"model 01, core +{2:063} 01 2 0", "v 0 1 1, o 2, s OPTIMUM FOUND"),
            ("optimum", 2, 2, (-1, 2)),
        ),
        (CLASH, classic("msres < 2 1 | 2 -1 >", "o 2, v 01"), ("optimum", 2, 2, (-1, 2))),
        (CLASH, extended(CORE, "s SATISFIABLE, o 3, v 11"), ("bounds", 2, 3, (1, 2))),
        (CLASH, extended("model 01, unit 1 2 0", "s SATISFIABLE, o 2, v 01"), ("bounds", 2, 2, (-1, 2))),
        (CLASH, extended(CORE), ("bounds", 2, inf, None)),
        (CLASH, extended(f"assume 0, {CORE}, assume 1 -1 0"), ("bounds", 0, inf, None)),
        (CLASH, "s UNKNOWN", ("bounds", 0, inf, None)),
        (CONTRADICTION, extended("unit 1 2 0", "s UNSATISFIABLE"), ("unsatisfiable", inf, inf, None)),
        ("", "o 0\nv\n", ("optimum", 0, 0, ())),
    ],
)
def test_conclusion(instance, certificate, expected):
    result = check_both(instance, certificate)
    assert (result.status, result.lower, result.upper, result.model) == expected


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        ("", "1: the certificate is empty"),
        ("p mscert 3 max", "1: the header must be"),
        ("p wcnf 1 1", "1: this is an instance"),
        ("p mscert 1 min", "1: the certificate is for MinSAT"),
        ("p mscert 1 max\np mscert 1 max", "2: a header after the start"),
        ("p mscert 1 max\ncore 2 1 2 0", "2: expected a line that starts with"),
        ("p mscert 1 max\nt", "2: t: expected a rule"),
        (PROOF + "t core 1 1 2 0", "6: a step after the closing lines"),
        (extended(CORE, "t assume 0"), "3: the 's' line is missing"),
        (PROOF + "o 2", "6: a second 'o' line"),
        (extended(CORE, "o 2, v 01"), "4: the 's' line is missing"),
        (extended(CORE, "s OPTIMUM FOUND, o 2"), "4: the 'v' line is missing"),
        (extended(CORE, "s OPTIMUM FOUND, v 01"), "4: the 'o' line is missing"),
        (extended(CORE, "s OPTIMAL, o 2, v 01"), "3: expected OPTIMUM FOUND"),
        (extended(CORE, "s OPTIMUM FOUND, o 2, v 11"), "4: o: the model costs 3, but the line has '2'"),
        (extended(CORE, "s OPTIMUM FOUND, o 2, v 00"), "5: v: the model breaks hard clause 3"),
        (extended("core 1 1 2 0", OPTIMAL), "3: s: the optimum 2 is claimed, but LB is only 1"),
        (extended(f"assume 0, {CORE}", OPTIMAL), "4: s: the optimum 2 is claimed, but LB is only 0"),
        (
            extended("model 01, unit 1 2 0", "s OPTIMUM FOUND, o 3, v 11"),
            "5: o: the model costs 3, but an earlier",
        ),
        (
            extended("model 01, unit 1 2 0", "s UNSATISFIABLE"),
            "4: s: 'unsatisfiable' is claimed, but a model",
        ),
        (extended("model 01, unit 1 2 0"), "4: s: 'unknown' is claimed, but a model"),
        (extended("", "s UNKNOWN, v 01"), "2: s: 'unknown' is claimed, but a model"),
        (extended(CORE, "s UNSATISFIABLE"), "3: s: no empty hard clause was derived"),
    ],
)
def test_rejection(certificate, reason):
    result = check_both(CLASH, certificate)
    assert (result.status, result.lower, result.upper, result.model) == ("rejected", 0, inf, None)
    assert result.reason.startswith(f"<stream>:{reason}")


def test_a_digest_counts_only_before_the_first_step():
    comment, wrong = f"C instance {'0' * 16} {'f' * 16}\n", extended(f"{CORE}, {CORE}")
    assert check_both(CLASH, comment + wrong).reason.endswith(
        "left; the certificate was written for another instance"
    )
    assert check_both(CLASH, wrong.replace("max\n", "max\n" + comment)).reason.endswith("another instance")
    assert check_both(CLASH, wrong.replace("0\n", "0\n" + comment, 1)).reason.endswith("has 0 left")


def test_the_user_says_which_problem_is_meant():
    assert "for MaxSAT, but --minsat was given" in check_both(CLASH, PROOF, minsat=True).reason
    assert "--minsat needs the header" in check_both(CLASH, "s UNKNOWN", minsat=True).reason
    minsat_proof = extended(CORE, "s OPTIMUM FOUND, o 2, v 11", problem="min")
    assert check_both(CLASH, minsat_proof, minsat=True).upper == 2


@pytest.mark.parametrize(
    ("output", "reason"),
    [
        ("c x, o 3, v 11, o 2 0.5s, chatter,, s OPTIMUM FOUND, v 01", None),
        ("s OPTIMUM_FOUND, s optimum, v 0, v 1", None),
        ("o 2.0, v -x1 x2 0", None),
        ("o 2, v 2 3 -3", None),
        ("\x1b[1;32mo 2\x1b[0m, \x1b[31ms \x1b[1mOPTIMUM FOUND\x1b(B\x1b[m, \x1b[Kv 01", None),
        ("o 1e63", f"it claims cost {10**63} with no model"),
        ("s OPTIMUM FOUND, o 2", None),
        ("s SATISFIABLE, o 3, v 1 2", None),
        ("s OPTIMUM FOUND, o 3, v 11", "it claims the optimum 3, but a model costs 2"),
        ("s OPTIMUM FOUND, o 2, v 11", "it claims cost 2, but its model costs 3"),
        ("s OPTIMUM FOUND, o 1", "it claims cost 1 with no model"),
        ("s OPTIMUM FOUND", "it gives neither a cost nor a model"),
        ("s UNSATISFIABLE", "it claims unsatisfiable, but a model costs 2"),
        ("s UNKNOWN, o 2, v 01", "it claims nothing"),
        ("v 00", "the model breaks hard clause 3"),
        ("v -1", "the model has 1 values"),
        ("v -1 1 2", "the model has both 1 and -1"),
        (f"v -1 {'1' * 70}", "expected a literal"),
    ],
)
def test_a_solvers_claim(output, reason):
    result = check_both(CLASH, PROOF, solution=output.replace(",", "\n"))
    assert result.status == ("rejected" if reason else "optimum")
    assert reason is None or result.reason.startswith(f"<stream>: {reason}")


def test_a_solvers_claim_of_unsatisfiability():
    proof = extended("unit 1 2 0", "s UNSATISFIABLE")
    assert check_both(CONTRADICTION, proof, solution="s UNSAT").status == "unsatisfiable"
    assert check_both(CONTRADICTION, extended(""), solution="s UNSAT").status == "bounds"
    assert "and gives a model" in check_both(CONTRADICTION, proof, solution="s UNSAT\nv 1").reason
    assert "breaks hard clause" in check_both(CONTRADICTION, proof, solution="s SAT\nv 1").reason


@pytest.mark.parametrize(
    "output", ["c\ns FINE", "s SAT\ns UNSAT", "c\no 2.5", "c\no 1e300", f"c\no {2:065}", "c\no", "c\nv true"]
)
def test_malformed_solver_output_is_unreadable(output):
    with pytest.raises(mschecker.InputError, match="<stream>:2: "):
        mschecker.check(stream(CLASH), stream(PROOF), solution=stream(output))
