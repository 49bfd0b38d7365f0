"""OPB, WCNF+ and CNF+ mean what they say, and survive being written and read again."""

import io
import pickle
import random
from decimal import Decimal

import numpy as np
import pytest
from pysat.formula import CNF, CNFPlus, WCNFPlus

import msgen
from msformats import InputError
from msformats.formula import HARD, Formula
from msformats.objects import load
from msformats.wcnf import read_instance, write_instance
from tests.formats.linear_instances import assignments, random_program, total
from tests.formats.spellings import Trickle, saved

LARGEST = 2**63 - 1
ACCEPTED = [
    ("p wcnf+ 3 2 9\n9 1 -2 3 <= 1\n4 1 0\n", [(4, (1,))], [(((1, -1), (1, 2), (1, -3)), 2)]),
    ("h w 2*1 7*-2 >= 3 c why\n", [], [(((2, 1), (3, -2)), 3)]),
    ("h 1 1 2 <= 1\nh  <= 0\n", [], [(((2, -1), (1, -2)), 2), ((), 0)]),
    ("p cnf+ 2 2\n1 2 = 1\n-1 0", [(1, (-1,))], [(((1, 1), (1, 2)), 1), (((1, -1), (1, -2)), 1)]),
    ("p cnf+ 1 2\nw -3*1 >= -1\n>= 1", [], [(((2, -1),), 2), ((), 1)]),
    ("min: 2 x1 -3 x2 +0 ~x1;", [(2, (-1,)), (3, (2,)), (0, (1,))], []),
    ("MAX:+2X1;\n3 x1 +5 ~x1>=4;", [(2, (1,))], [(((1, -1),), 1)]),
    ("* nothing\nmin: ;\n>= 1 ;", [], [((), 1)]),
    (f"-{LARGEST} x1 -{LARGEST} x2 >= 0;", [], [(((LARGEST, -1), (LARGEST, -2)), 2 * LARGEST)]),
]
REFUSED = [
    ("3 1 2 <= 1\n", 1, "must be hard"),
    ("h 1 2 <= 1 0\n5 1 0\n", 1, "follows the bound"),
    ("h 1\n2 <= 1\n", 2, "a line of its own"),
    ("p cnf+ 2 1\n1 2 0 <= 1\n", 2, "a line of its own"),
    ("h 1 2 <=\n1 1 0\n", 1, "does not end in a bound"),
    ("h w 1*1", 1, "cut off"),
    ("h w 1*0 <= 1\n", 1, "WEIGHT*LITERAL"),
    ("h 1 w 1*2 <= 1\n", 1, "expected a literal"),
    ("h 1 <= 0.5\n", 1, "an integer"),
    (f"h w {2**63}*1 <= 1\n", 1, "2^63 or more"),
    ("h 1 <= 1\np wcnf+ 1 1\n", 2, "joined"),
    ("*\n+1 x1 x2 >= 1;", 2, "products"),
    ("min: 2 x1 ~x2;", 1, "products"),
    (f"*\n{2**63} x1 >= 1;", 2, "2^63 or more"),
    (f"1 x1 >= -{2**64 + 1};", 1, "2^63 or more"),
    (f"min: {LARGEST} x1 -{LARGEST} x2 1 x3;", 1, "sum to 2^64"),
    ("1 x1 >= 0.5;", 1, "integer"),
    ("min: 1e3 x1;", 1, "integer"),
    ("1 x0 >= 1;", 1, "x1 to x100000000"),
    ("1 x100000001 >= 1;", 1, "x1 to x100000000"),
    ("min: 1 y;", 1, "expected a literal"),
    ("1 x1 > 0;", 1, "expected a coefficient"),
    ("1 x1 >= 1\n1 x2 >= 1;", 2, "expected `;`"),
    ("min: 1 x1\n1 x1 >= 1;", 2, "ends the objective"),
    ("1 x1 >= 1;\n1 x2\n>= 1", 2, "cut off"),
    ("1 x1 >= 1;\nmin: 1 x1;", 2, "joined"),
    ("*\nsoft: 6 ;", 2, "WBO"),
    ("*\n\x1b[1m1 x1 >= 1;", 2, "colour codes"),
    ("*\n" + "0" * 70 + " x1 >= 1;", 2, "longer than 64"),
]


def read(text, **keywords):
    return read_instance(io.BytesIO(text.encode()), **keywords)


def content(formula):
    return list(formula), list(formula.inequalities()), formula.variables, formula.offset, formula.maximise


def rewritten(formula):
    sink = io.BytesIO()
    write_instance(formula, sink, ["a comment"])
    return read(sink.getvalue().decode())


@pytest.mark.parametrize(("text", "clauses", "inequalities"), ACCEPTED)
def test_accepted(text, clauses, inequalities):
    warnings = []
    formula = read(text, warn=warnings.append)
    assert (list(formula), list(formula.inequalities()), warnings) == (clauses, inequalities, [])
    assert content(rewritten(formula)) == content(formula)


@pytest.mark.parametrize(("text", "line", "cause"), REFUSED)
def test_refused(text, line, cause):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert refusal.value.line == line
    assert cause in refusal.value.cause


def test_an_opb_file_that_lost_constraints_is_noticed():
    warnings = []
    read("* #variable= 1 #constraint= 2\n+1 x1 = 1 ;\n", warn=warnings.append)
    assert warnings == ["<stream>:1: warning: the header declares 2 constraints but the file has 1"]


def test_opb_gives_each_assignment_the_value_that_the_file_does():
    for seed in range(200):
        rng, program = random.Random(seed), random_program(seed)
        # The comment is longer than what the reader looks at first, so that blocks end inside tokens.
        text = program.opb(rng).replace("\n", f"\n*{' ' * 4096}\n", 1)
        formula = read_instance(Trickle(saved(text, rng), rng.choice([7, 67, 4096])))
        for bits in assignments(program.variables):
            cost = formula.cost(bits)
            assert (None if cost is None else formula.value(cost)) == program.value(bits), seed
        assert content(rewritten(formula)) == content(pickle.loads(pickle.dumps(formula))) == content(formula)


def test_numbers_that_normalising_made_large_are_written_within_the_limits():
    formula = Formula([(HARD, [1])])
    formula.add_inequality([(-LARGEST, 1), (-LARGEST, 1), (-LARGEST, 2), (-LARGEST, 3)], -5)
    formula.add_inequality([(-LARGEST, 2), (-LARGEST, -2), (1, 3)], LARGEST)
    formula.add_inequality([(1, 9)], 0)
    assert content(rewritten(formula)) == content(formula)


@pytest.mark.parametrize("kind", [WCNFPlus, CNFPlus])
def test_pysat_objects_and_their_files_agree_with_what_was_put_in(kind):
    for seed in range(100):
        rng, source, atmosts = random.Random(seed), kind(), []
        source.append([5, -5])
        source.append([1, -2], **({"weight": 3} if kind is WCNFPlus else {}))
        for _ in range(rng.randint(1, 3)):
            literals = [rng.choice([-1, 1]) * rng.randint(1, 5) for _ in range(rng.randint(1, 5))]
            weights = rng.choice([None, [rng.randint(0, 5) for _ in literals]])
            bound = rng.randint(0, 5)
            source.append([literals, bound, weights] if weights else [literals, bound], is_atmost=True)
            atmosts.append((list(zip(weights or [1] * 5, literals, strict=False)), bound))
        formula = load(source)
        for bits in assignments(5):
            assert (formula.cost(bits) is not None) == all(total(terms, bits) <= k for terms, k in atmosts)
        for options in [{}, {"format": "legacy"}] if kind is WCNFPlus else [{}]:
            source.to_fp(file := io.StringIO(), **options)
            assert content(read(file.getvalue(), warn=pytest.fail)) == content(formula)


def test_other_objects_are_instances():
    assert list(load(CNF(from_clauses=[[1, -2], [2]]))) == [(1, (1, -2)), (1, (2,))]
    generated = msgen.ksat(3, 5, 10, seed=1)
    assert list(load(generated)) == list(Formula(generated))
    source = WCNFPlus()
    source.append(np.array([1, 2]), weight=Decimal(2))
    source.append([np.array([1, 2]), np.int8(1), np.array([3, 1])], is_atmost=True)
    assert content(load(source))[:2] == ([(2, (1, 2))], [(((3, -1), (1, -2)), 3)])
