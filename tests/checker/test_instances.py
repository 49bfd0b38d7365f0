"""The grammar of instances, in both of the checker's readers. `python -m fuzz.mutants` runs these."""

from math import inf
from unittest.mock import patch

import pytest

from mschecker import InputError
from mschecker.verification import read_instance
from tests.checker.helpers import stream

BIG = 2**63 - 1


def read_both(text):
    outcomes = []
    for reference in (False, True):
        warnings = []
        try:
            outcomes.append((read_instance(stream(text), reference, warnings.append).listed(), warnings))
        except InputError as error:
            outcomes.append(str(error))
    assert outcomes[0] == outcomes[1]
    return outcomes[0]


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("", []),
        ("c{\nH 1 1 -2 0 3\n+2 c why\n0 0 0", [(inf, (1, 1, -2)), (3, (2,)), (0, ())]),
        ("p cnf 2 3\n1 -2 0\n0\nh 2 0\n%\n0\n% c\n", [(1, (1, -2)), (1, ()), (inf, (2,))]),
        (f"p wcnf 1 3 5\n4 1 0\n5 1 0\n{10**30} 1 0\n", [(4, (1,)), (inf, (1,)), (inf, (1,))]),
        (f"p wcnf 1 2 {2**64}\n4 1 0\n{2**64} 1 0\n", [(4, (1,)), (inf, (1,))]),
        ("p wcnf 1 3 1e999\n1e999 1 0\n10e998 1 0\n7 1 0", [(inf, (1,)), (inf, (1,)), (7, (1,))]),
        ("p wcnf 1 3 12e300\n1.21e301 1 0\n1e302 1 0\n1 0", [(inf, (1,)), (inf, (1,)), (1, ())]),
        ("p wcnf 1 2 0.07e2\n70e-1 1 0\n6.0 1 0", [(inf, (1,)), (6, (1,))]),
        ("p wcnf 1 2 5\n5 1 0\n5 -1 0\n", [(inf, (1,)), (inf, (-1,))]),
        ("4.0 0\n7E0 0\n.5e1 0\n120e-1 0\n0e999999999 0\n", [(4, ()), (7, ()), (5, ()), (12, ()), (0, ())]),
        (f"{'1.':0<64} 0\n{1:064} 0", [(1, ()), (1, ())]),
        (f"{BIG} 100000000 0\n{BIG} 0\n", [(BIG, (100000000,)), (BIG, ())]),
    ],
)
def test_accepted(text, clauses):
    assert read_both(text) == (clauses, [])


@pytest.mark.parametrize(
    ("text", "refusal"),
    [
        ("1 1 0\n1 2\n3", "2: the clause has no closing 0"),
        ("1 1\nh 2 0", "2: expected a literal"),
        ("1 1 % 0", "1: expected a literal"),
        ("1 -0 0", "1: expected a literal"),
        ("1 1_0 0", "1: expected a literal"),
        ("1 100000001 0", "1: variable '100000001' is over the limit"),
        ("-1 1 0", "1: expected a weight"),
        ("2.5 1 0", "1: expected a weight"),
        ("1e-999999999 1 0", "1: expected a weight"),
        ("one 1 0", "1: expected a weight"),
        ("1e999999999 1 0", "1: the weight '1e999999999' is 2^63 or more"),
        ("p wcnf 1 2 1e999\n1e300 1 0\n1e300 -1 0", "2: the weight '1e300' is 2^63 or more"),
        ("p wcnf 1 1 1e999999999999\n9.9e999999999998 1 0", "2: the weight '9.9e999999999998' is 2^63"),
        (f"p wcnf 1 1 {2**64 + 1}\n{2**64} 1 0", f"2: the weight '{2**64}' is 2^63 or more"),
        ("1 1 0\n\x1b[32m2 1 0\x1b[0m", "2: the line has a terminal's colour codes"),
        (f"{BIG + 1} 1 0", "1: the weight '9223372036854775808' is 2^63 or more"),
        (f"{BIG} 0\n{BIG} 0\n1 0\n", "3: the soft weights sum"),
        (f"{1:065} 0", "1: '000000000000000000000...' is longer than 64"),
        ("p edge 3 2", "1: this is a graph"),
        ("% CATS\ngoods 3", "2: this is an auction"),
        ("t msres < 1 1 | 1 -1 >", "1: this is a certificate"),
        ("p", "1: expected cnf or wcnf"),
        ("p cnf 1", "1: the header must be"),
        ("p cnf 1 1 1", "1: the header must be"),
        ("p cnf -1 1", "1: the header must be"),
        (f"p cnf {1:065} 1", "1: the header must be"),
        (f"p cnf 1 {1:065}", "1: the header must be"),
        ("p cnf 100000001 1", "1: the header's variables are over the limit"),
        ("p cnf 1 500000001", "1: the header's clauses are over the limit"),
        ("p cnf 1 1\np cnf 1 1", "2: a header after the start"),
        ("1 1 0\np cnf 1 1", "2: a header after the start"),
        ("1 1\np cnf 1 1", "2: a header after the start"),
        ("1 1 0\n%\n1 1 0\n", "3: found '1' after the closing %"),
        ("%\np cnf 1 1", "2: found 'p' after the closing %"),
    ],
)
def test_refused(text, refusal):
    assert read_both(text).startswith(f"<stream>:{refusal}")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("p cnf 100000000 500000000\n1 0\n", "the header says 500000000 clauses, but the file has 1"),
        ("p cnf 1 1\n2 0\n", "the header says 1 variables, but the file has 2"),
        ("p wcnf 1 2 1\n2 1 0\n3 -1 0\n", "the top 1 makes every clause hard, although their weights differ"),
        ("p wcnf 1 2 1\n2e99 0\n3e99 0", "the top 1 makes every clause hard, although their weights differ"),
    ],
)
def test_warned(text, warning):
    assert read_both(text)[1] == [f"<stream>:1: warning: {warning}"]


def test_the_limit_on_clauses():
    with patch("mschecker.wcnf.MAX_CLAUSES", 2):
        assert read_both("1 0 1 0") == ([(1, ()), (1, ())], [])
        assert read_both("1 0 1 0 1 0") == "<stream>:1: the clauses are over the limit of 2"
