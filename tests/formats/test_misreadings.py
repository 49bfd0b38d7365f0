"""Legal files that were probably meant otherwise get a warning, and their ordinary neighbours none."""

import io
import random

import pytest

from msformats.wcnf import read_instance
from tests.support import wcnf_text

CNF = "1 2 0\n2 -1 0\n1 -2 0\n"


def warnings_of(text, name="model"):
    source, warnings = io.BytesIO(text.encode()), []
    source.name = name
    read_instance(source, warnings.append)
    return warnings


@pytest.mark.parametrize(
    ("text", "name", "evidence"),
    [
        (CNF, "model", "could be a literal"),
        ("3 1 2 0\n4 -1 0\n1 -2 0\n", "model.txt", "could be a literal"),
        (CNF, "model.CNF.gz", "its name"),
        ("1 1 2 0\n1 0\n", "model.cnf", "its name"),
        ("c exported as CNF\n" + CNF, "model.wcnf", "its comments"),
    ],
)
def test_a_cnf_without_a_header_is_noticed(text, name, evidence):
    (warning,) = warnings_of(text, name)
    assert all(words in warning for words in (f"{name}:1: warning", evidence, "WCNF", "p cnf"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (CNF, "model.wcnf"),
        ("c weighted\n" + CNF, "model"),
        ("p wcnf 2 3\n" + CNF, "model.cnf"),
        ("h 3 0\n" + CNF, "model.cnf"),
        ("1 2 3 0\n1 -2 0\n1 -3 0\n", "model"),
        ("1 1 2 0\n2 -1 0\n", "model"),
        ("40 1 2 0\n30 -1 0\n", "model.cnf"),
    ],
)
def test_soft_clauses_alone_are_no_cause(text, name):
    assert warnings_of(text, name) == []


def test_random_files_with_no_name_are_told_apart():
    for seed in range(40):
        rng = random.Random(seed)
        variables = rng.choice([20, 100, 300])
        clauses = [rng.sample(range(1, variables + 1), 3) for _ in range(4 * variables)]
        clauses = [[first, *(rng.choice([-x, x]) for x in rest)] for first, *rest in clauses]
        heaviest = rng.choice([1, 10, variables, 10**6])
        assert not warnings_of(wcnf_text((rng.randint(1, heaviest), clause) for clause in clauses))
        assert warnings_of(wcnf_text((first, rest) for first, *rest in clauses))


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("h 0 1 2 0\n", 1),
        ("c\n3 -1 0\nh 0 1 2 0\nh 0 2 0\n", 3),
        ("h 1 2 0\nh 1 0 2 3 0\n5 -1 0\n", 2),
        ("h 1 2 0\nh 1 0 2 0\n", 2),
        ("h 1 2 0\n1 1 0 0\n5 -1 0\n", 2),
        ("h 1 2 0 5 -1 0 3 -2 0\n", None),
        ("h 1 2 0 5 -1 0\nh 2 3 0 5 -2 0\n", None),
        ("h 1\n2 0 5 -1 0 h\n2 3 0 5\n-2 0\n", None),
        ("h 0\n5 0\n", None),
        ("h 1\n2 0\n5 -1 0\n", None),
    ],
)
def test_a_literal_0_is_noticed_where_it_breaks_the_habit(text, line):
    places = [warning.split(": ")[0] for warning in warnings_of(text, "f.wcnf") if "a 0 inside" in warning]
    assert places == ([] if line is None else [f"f.wcnf:{line}"])
