import io
import random

import pytest
from pysat.formula import WCNF, WCNFPlus

from msformats import InputError
from msformats.formula import HARD
from msformats.objects import from_pysat
from msformats.wcnf import read_instance, write_instance
from tests.formats.spellings import Trickle, normal, saved, spelled
from tests.support import random_clauses, wcnf_text

ACCEPTED = [
    ("", []),
    ("c only a comment", []),
    ("p cnf 2 2\n1 -2 0 0\n", [(1, (1, -2)), (1, ())]),
    ("p cnf 1 1\n1 0\n%\n0\n", [(1, (1,))]),
    ("p wcnf 1 3 5\n4 1 0\n5 1 0\n6 1 0\n", [(4, (1,)), (HARD, (1,)), (HARD, (1,))]),
    (f"p wcnf 1 2 {2**64 - 1}\n{2**64 - 1} 1 0\n3 1 0\n", [(HARD, (1,)), (3, (1,))]),
    (f"{2**63 - 1} 1 0 {2**63 - 1} 1 0", [(2**63 - 1, (1,))] * 2),
    ("9007199254740993.0 1 0\n1.5e1 1 0", [(9007199254740993, (1,)), (15, (1,))]),
    ("0 0\nh 2 1 -1 2 0", [(0, ()), (HARD, (-1, 1, 2))]),
    ("1 -100000000 0", [(1, (-100_000_000,))]),
    ("c" + "x" * 10**6 + "\n1 1 0", [(1, (1,))]),
]
REFUSED = [
    ("1 1 0\n2 1", 2, "cut off"),
    ("1 1 0\nh", 2, "cut off"),
    ("1 1\nh 2 0\n", 2, "does not end in 0"),
    ("p wcnf 1 1\n1 1 0\np wcnf 1 1\n1 1 0\n", 3, "joined"),
    ("1 1 0\np cnf 1 1\n", 2, "joined"),
    ("1 1 0\n\ufeff1 1 0\n", 2, "joined"),
    ("p wcnf 3\n1 1 0\n", 1, "the header must be"),
    ("p cnf 1 1 1\n", 1, "the header must be"),
    ("p wcnf 1 1 top\n", 1, "the top"),
    ("p wcnf 2000000000 1\n", 1, "over the limit"),
    ("p wcnf 1 9000000000\n", 1, "over the limit"),
    ("1 2000000000 0", 1, "over the limit"),
    ("1 -100000001 0", 1, "over the limit"),
    (f"1 {2**64 + 1} 0", 1, "over the limit"),
    (f"\n{2**64 + 1} 1 0", 2, "2^63 or more"),
    ("1e999999999 1 0", 1, "2^63 or more"),
    ("1 1 0\n\x1b[32m2 1 0\x1b[0m\n", 2, "colour codes"),
    ("p wcnf 1 1\x1b[0m\n", 1, "colour codes"),
    ("h 1 0 -2 0\n", 1, "is a 0 on line 1 meant as a literal?"),
    ("1 1 0\nh 1 0 0\nh 2 0\n", 3, "is a 0 on line 2 meant as a literal?"),
    ("1e-999999999 1 0", 1, "not a whole number"),
    ("1 " + "7" * 10**6 + " 0", 1, "longer than 64"),
    (f"{2**63 - 1} 1 0\n{2**63 - 1} 1 0\n1 1 0", 3, "sum"),
    ("-1 2 0", 1, "p cnf"),
    ("1 1x 0", 1, "expected a literal"),
    ("1 1_0 0", 1, "expected a literal"),
    ("1 ٣ 0", 1, "expected a literal"),
    ("nan 1 0", 1, "expected a weight"),
    ("1 1 0\n\0\0\0\0", 2, "binary"),
    ("p cnf 1 1\n1 0\n%\n1 0\n", 4, "follows the `%`"),
    ("c a graph\np col 2 1\ne 1 2\n", 2, "use --problem"),
    ("%% CATS\n\ngoods 2\nbids 1\n", 3, "--problem auction"),
    ("p mscert 1 max\n", 1, "certificate"),
    ("s OPTIMUM FOUND\n", 1, "solver's output"),
]


def read(text, **keywords):
    return list(read_instance(io.BytesIO(text.encode()), **keywords))


def short(value):
    return str(value)[:30]


@pytest.mark.parametrize(("text", "clauses"), ACCEPTED, ids=short)
def test_accepted(text, clauses):
    assert read(text) == clauses


@pytest.mark.parametrize(("text", "line", "cause"), REFUSED, ids=short)
def test_refused(text, line, cause):
    for source in (io.BytesIO(text.encode()), Trickle(text.encode(), 1)):
        with pytest.raises(InputError) as refusal:
            read_instance(source)
        assert refusal.value.line == line
        assert cause in refusal.value.cause
        assert len(str(refusal.value)) < 160


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("c\np wcnf 1 2\n1 1 0\n", ":2: warning: the header declares 2 clauses but the file has 1"),
        ("p wcnf 1 400000000\n1 1 0\n", "declares 400000000 clauses"),
        ("", ":1: warning: the file has no clauses"),
        ("p cnf 1 1\n2 0\n", "declares 1 variables but the file uses 2"),
        ("p wcnf 1 2 1\n1 1 0\n7 -1 0\n", "makes every clause hard"),
        ("p wcnf 1 2 7\n7 1 0\n7 -1 0\n", None),
        ("p wcnf 9 3 7\n7 1 0\n8 -1 0\n1 1 0\n", None),
    ],
)
def test_warnings(text, doubt):
    warnings = []
    read(text, warn=warnings.append)
    assert [doubt in warning for warning in warnings] == ([] if doubt is None else [True])


@pytest.mark.parametrize(
    ("top", "weight", "read_as"),
    [
        ("1e999", "1e300", None),
        ("1e999999999999", "9.9e999999999998", None),
        ("1e999999999999", "10e999999999998", HARD),
        ("12e300", "1.21e301", HARD),
        ("1e999", "5", 5),
        (2**64 + 1, 2**64, None),
        (2**64, 2**64 - 1, None),
        (2**64 - 1, 2**64, HARD),
        ("0.07e2", "70e-1", HARD),
        ("8", "0e999", 0),
    ],
)
def test_a_weight_is_compared_with_the_top_exactly(top, weight, read_as):
    text = f"p wcnf 1 1 {top}\n{weight} 1 0\n"
    if read_as is None:
        with pytest.raises(InputError, match="2\\^63 or more"):
            read(text)
    else:
        assert read(text) == [(read_as, (1,))]


def test_any_spelling_cut_into_any_blocks_gives_the_same_clauses():
    for seed in range(500):
        rng, clauses = random.Random(seed), random_clauses(seed)
        data = saved(spelled(clauses, rng), rng)
        assert list(read_instance(Trickle(data, rng.choice([1, 2, 7, 4096])))) == normal(clauses), seed


def test_the_writer_gives_the_evaluations_format():
    for seed in range(100):
        clauses, sink = random_clauses(seed), io.BytesIO()
        write_instance(clauses, sink, ["two\rlines"])
        assert sink.getvalue().decode() == "c two\nc lines\n" + wcnf_text(normal(clauses))


def test_a_pysat_formula_has_the_clauses_of_its_own_file(tmp_path):
    wcnf = WCNF()
    wcnf.extend([[1, 2], [-2]])
    wcnf.extend([[3, -1], [2]], weights=[4, 2.0])
    wcnf.to_file(str(tmp_path / "a.wcnf"))
    assert list(from_pysat(wcnf)) == list(read_instance(tmp_path / "a.wcnf"))


@pytest.mark.parametrize(("clause", "weight"), [([1], 0.5), ([1], -1), ([1], 2**63), ([0], 1), ([1.5], 1)])
def test_a_bad_pysat_formula_is_refused(clause, weight):
    wcnf = WCNF()
    wcnf.soft, wcnf.wght = [clause], [weight]
    with pytest.raises(InputError):
        from_pysat(wcnf)


def test_cardinality_constraints_are_not_dropped_in_silence():
    wcnf = WCNFPlus()
    wcnf.append([[1, 2], 1], is_atmost=True)
    assert list(from_pysat(wcnf).inequalities()) == [(((1, -1), (1, -2)), 1)]
