"""Instances with inequalities: WCNF+, CNF+ and OPB. `python -m fuzz.mutants` runs these."""

from math import inf
from unittest.mock import patch

import pytest

import mschecker
from fuzz.properties import read_by_checker
from tests.checker.helpers import check_both, extended, steps_of, stream, version_2

BIG = 2**63 - 1


def read_both(text):
    kernel, reference = (read_by_checker(text.encode(), reference) for reference in (False, True))
    assert kernel == reference
    return kernel


@pytest.mark.parametrize(
    ("text", "clauses", "inequalities"),
    [
        ("p wcnf+ 3 2 9\n9 1 -2 3 <= 1\n4 1 0\n", [(4, (1,))], [([(1, -1), (1, 2), (1, -3)], 2)]),
        ("H W 2*1 -7*-2 0*3 >= 3 c why\nh <= 0", [], [([(2, 1), (7, 2), (0, 3)], 10), ([], 0)]),
        ("p cnf+ 2 2\n1 2 = 1\n-1 0", [(1, (-1,))], [([(1, 1), (1, 2)], 1), ([(1, -1), (1, -2)], 1)]),
        (f"p cnf+ 100000000 2\nw {BIG}*100000000 >= -{BIG}\n>= 1", [], [([(BIG, 10**8)], -BIG), ([], 1)]),
        ("min: 2 x1 -3 x2 +0 ~x1;", [(2, (-1,)), (3, (2,)), (0, (1,))], []),
        ("MAX:+2X1-1~x1;\n3 x1 +5 ~x1>=4;", [(2, (1,)), (1, (1,))], [([(3, 1), (5, -1)], 4)]),
        ("\n* x\nmin: ;\n>= 1 ; * 1 x1 >= 1;\n-1 x100000000\n<= 0;", [], [([], 1), ([(1, 10**8)], 0)]),
        ("+1\nx1 -2 ~x2 = -1 ;1x1>=+0;", [], [([(1, 1), (2, 2)], 1), ([(1, -1), (2, -2)], 2), ([(1, 1)], 0)]),
        (f"-{BIG} x1 -{BIG} x2 >= {BIG:064};", [], [([(BIG, -1), (BIG, -2)], 3 * BIG)]),
        (f"min: {BIG} x1 -{BIG} x1;", [(BIG, (-1,)), (BIG, (1,))], []),
        ("* #variable= 1 #constraint= 1\n1 x1 >= 1;", [], [([(1, 1)], 1)]),
    ],
)
def test_accepted(text, clauses, inequalities):
    reading = read_both(text)
    assert (reading.clauses, reading.inequalities, reading.warnings) == (clauses, inequalities, [])


@pytest.mark.parametrize(
    ("text", "refusal"),
    [
        ("3 1 2 <= 1\n", "1: a constraint with a bound must be hard"),
        ("<= 1\n", "1: expected a weight"),
        ("h 1 2 <= 1 0\n", "1: '0' follows the bound"),
        ("h 1\n2 <= 1\n", "2: a constraint with a bound needs a line of its own"),
        ("p cnf+ 2 1\n1 2 0 <= 1\n", "2: a constraint with a bound needs a line of its own"),
        ("h 1 2 <=\n1 1 0\n", "1: expected the constraint's bound, an integer, found the end"),
        ("h w 1*1", "1: expected a term"),
        ("h w 1*0 <= 1\n", "1: expected a term"),
        ("h 1 w 1*2 <= 1\n", "1: expected a term"),
        ("h w 0.5*1 <= 1\n", "1: expected a literal's weight"),
        ("h w 1*100000001 <= 1\n", "1: variable '100000001' is over the limit"),
        (f"h w 1*{1:063} <= 1\n", "1: '1*0000000000000000000...' is longer than 64"),
        (f"h w -{BIG + 1}*1 <= 1\n", "1: the number '-9223372036854775808' is 2^63 or more"),
        ("h 1 <= 1\np wcnf+ 1 1\n", "2: a header after the start"),
        ("c x\nmin: 1 x1;", "2: this is OPB"),
        ("*\n+1 x1 x2 >= 1;", "2: 'x2' has no coefficient: products"),
        (f"*\n{BIG + 1} x1 >= 1;", "2: the number '9223372036854775808' is 2^63 or more"),
        (f"1 x1 >= {2**64 + 1};", "1: the number '18446744073709551617' is 2^63 or more"),
        (f"min: {BIG} x1 -{BIG} x2 1 x3;", "1: the objective's coefficients sum to 2^64 - 1"),
        ("1 x1 >= 0.5;", "1: expected the degree"),
        ("min: 1e3 x1;", "1: expected an integer coefficient, or the `;`"),
        ("min: 1 x1 >= 1;", "1: expected an integer coefficient, or the `;`"),
        ("1 x1 > 0;", "1: expected an integer coefficient, or one of"),
        ("1 x1;", "1: expected an integer coefficient, or one of"),
        ("1 x1 * x2 >= 1;", "1: expected an integer coefficient, or one of"),
        ("1 x1 min: >= 1;", "1: expected an integer coefficient, or one of"),
        ("1 x0 >= 1;", "1: 'x0' is not one of x1 to x100000000"),
        ("1 x100000001 >= 1;", "1: 'x100000001' is not one of"),
        ("min: 1 y;", "1: expected a literal"),
        ("1 x1y >= 1;", "1: expected a literal"),
        (f"1 x{1:064} >= 1;", "1: 'x00000000000000000000...' is longer than 64"),
        ("1 x1 >= 1\n1 x2 >= 1;", "2: expected `;`"),
        ("1 x1 >= 1;\n1 x2\n>= 1", "2: the statement has no `;`"),
        ("1 x1 >= 1;\nmin: 1 x1;", "2: an objective after the start"),
        ("min: ;\nmin: 1 x1;", "2: an objective after the start"),
        ("soft: 6 ;", "1: this is WBO"),
        ("*\n\x1b[1m1 x1 >= 1;", "2: the line has a terminal's colour codes"),
    ],
)
def test_refused(text, refusal):
    assert read_both(text).startswith(f"<stream>:{refusal}")


def test_an_opb_header_that_is_off():
    assert read_both("* #variable= 1 #constraint= 2\n+1 x2 = 1 ;\n").warnings == [
        "<stream>:1: warning: the header says 2 constraints, but the file has 1",
        "<stream>:1: warning: the header says 1 variables, but the file has 2",
    ]


def test_the_limit_on_constraints():
    with patch("mschecker.constraints.MAX_CLAUSES", 3):
        assert len(read_both("1 1 0\nh 1 = 1").inequalities) == 2
        assert read_both("1 1 0\nh 1 = 1\nh <= 0") == "<stream>:3: the constraints are over the limit of 3"


def test_inequalities_come_after_the_clauses_and_the_definitions():
    instance = "h w 5*1 2*-1 9*4 = 4\n3 1 2 0\nh 1 0\n"
    step = steps_of(instance, version_2("delete 1 2 3 6 7 0", problem="min"), minsat=True)[-1]
    assert step.premises == (
        *[(1, (-5,), 3), (2, (1,), inf), (3, (1, 2, -5), inf)],
        *[(6, (1, 4), (2, 2), 2), (7, (-1, -4), (3, 9), 10)],
    )


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (version_2("model 01"), "the model has 2 values, but the instance has 3 variables"),
        (version_2("model 111"), "the model breaks inequality 2 of the instance"),
        (version_2("", "s SATISFIABLE, o 1, v 000"), "the model breaks inequality 1 of the instance"),
        (extended(""), "an instance with inequalities needs the header `p mscert 2`"),
        ("s UNKNOWN", "an instance with inequalities needs the header `p mscert 2`"),
    ],
)
def test_rejection(certificate, reason):
    assert check_both("1 1 0\nh 1 2 3 = 2\n", certificate).reason.endswith(reason)


# The cost is 2 for 10 and 3 for 01, the offset is -5, and the proof refutes any cost below 2.
LEAST, MOST = (f"{goal};\n+1 x1 +1 x2 <= 1;\n" for goal in ("min: -3 x1 -2 x2", "max: 3 x1 2 x2"))
CORE = "core 2 1 2 3 0"


@pytest.mark.parametrize(
    ("instance", "steps", "closing", "expected"),
    [
        (LEAST, CORE, "s OPTIMUM FOUND, o -3, v 10", ("optimum", -3, -3)),
        (MOST, CORE, "s OPTIMUM FOUND, o 3, v 10", ("optimum", 3, 3)),
        (LEAST, "", "s SATISFIABLE, o -2, v 01", ("bounds", -5, -2)),
        (MOST, "", "s SATISFIABLE, o 2, v 01", ("bounds", 2, 5)),
        (LEAST, CORE, "s UNKNOWN", ("bounds", -3, inf)),
        (MOST, CORE, "s UNKNOWN", ("bounds", -inf, 3)),
        (MOST + ">= 1;", "unit 4 0", "s UNSATISFIABLE", ("unsatisfiable", -inf, -inf)),
        ("1 x1 >= 1;", "", "s OPTIMUM FOUND, o 0, v 1", ("optimum", 0, 0)),
        (LEAST, CORE, "s OPTIMUM FOUND, o 2, v 10", ("rejected", -inf, inf)),
        (MOST, CORE, "s OPTIMUM FOUND, o 2, v 01", ("rejected", -inf, inf)),
    ],
)
def test_opb_is_answered_in_its_own_terms(instance, steps, closing, expected):
    result = check_both(instance, version_2(steps, closing))
    assert (result.status, result.lower, result.upper) == expected


@pytest.mark.parametrize(("instance", "sign"), [(LEAST, -1), (MOST, 1)])
@pytest.mark.parametrize(
    ("output", "reason"),
    [
        ("o {3}, s OPTIMUM FOUND, v x1 -x2", None),
        ("o {3}.0, s OPTIMUM FOUND", None),
        ("o {2}, s SATISFIABLE, v ~x1, v x2", None),
        ("s OPTIMUM FOUND, v -x1 x2", "it claims the optimum {2}, but a model costs {3}"),
        ("o {2}, v x1 -x2", "it claims cost {2}, but its model costs {3}"),
        ("v x1 x2", "the model breaks inequality 1 of the instance"),
        ("s UNSATISFIABLE", "it claims unsatisfiable, but a model costs {3}"),
    ],
)
def test_a_pseudo_boolean_solvers_claim(instance, sign, output, reason):
    values = [sign * size for size in range(4)]
    proof = version_2("", f"s SATISFIABLE, o {values[3]}, v 10")
    result = check_both(instance, proof, solution=output.format(*values).replace(",", "\n"))
    assert result.reason == (reason and f"<stream>: {reason.format(*values)}")


def test_opb_is_no_minsat_problem():
    with pytest.raises(mschecker.InputError, match="--minsat is not for OPB"):
        mschecker.check(stream(LEAST), stream(version_2("", problem="min")), minsat=True)
