"""Clauses laid out in unusual ways, and files that were probably meant as something else."""

import pytest

import mschecker
import msformats.wcnf
from mschecker.verification import read_instance
from tests.checker.helpers import extended, stream
from tests.checker.test_instances import read_both


@pytest.mark.parametrize(
    ("text", "name", "doubt"),
    [
        (
            "1 2 0\n2 -1 0\n1 -2 0\n",
            "model",
            ":1: warning: the file has no header and no `h`, and every weight",
        ),
        ("1 1 2 0\n1 0\n", "model.CNF.gz", ":1: warning: the file has no header and no `h`, and its name"),
        ("c CPMpy\n1 2 0\n", "a.wcnf", ":1: warning: the file has no header and no `h`, and its comments"),
        ("1 2 0\n2 -1 0\n1 -2 0\n", "model.wcnf", None),
        ("c weighted\n1 2 0\n2 -1 0\n1 -2 0\n", "model", None),
        ("h 3 0\n1 2 0\n", "model.cnf", None),
        ("40 1 2 0\n30 -1 0\n", "model.cnf", None),
        ("h 0 1 2 0\n", "a.wcnf", ":1: warning: a 0 inside this line ends"),
        ("c\n3 -1 0\nh 0 1 2 0\nh 0 2 0\n", "a.wcnf", ":3: warning: a 0 inside this line (and on 1 more)"),
        ("h 1 2 0\nh 1 0 2 3 0\n5 -1 0\n", "a.wcnf", ":2: warning: a 0 inside"),
        ("h 1\n2 0 5 -1 0 h\n2 3 0 5\n-2 0\n", "a.wcnf", None),
    ],
)
def test_a_likely_misreading_gets_the_builders_warning(text, name, doubt):
    def file():
        named = stream(text)
        named.name = name
        return named

    builder, kernel, reference = [], [], []
    msformats.wcnf.read_instance(file(), builder.append)
    read_instance(file(), reference=False, suspect=kernel.append)
    read_instance(file(), reference=True, suspect=reference.append)
    assert builder == kernel == reference
    assert [warning.startswith(name + doubt) for warning in kernel] == [True] * bool(doubt)


def test_clauses_that_span_lines_and_blocks():
    clauses = [(weight, tuple(range(1, 20_000 * weight))) for weight in (1, 3, 2)]
    text = "".join(f"{word}\n" for weight, literals in clauses for word in (weight, *literals, 0))
    assert read_both(text) == (clauses, [])
    assert read_both(text[:-2]).startswith("<stream>:80003: the clause has no closing 0")


@pytest.mark.parametrize("reference", [False, True])
@pytest.mark.parametrize(
    ("minsat", "cost", "paid"), [(False, 9, [(3, 2), (4, 4), (7, 6)]), (True, 1, [(2, 1)])]
)
def test_the_clauses_that_a_model_pays_for(reference, minsat, cost, paid):
    instance, seen = "c\n1 1 0\n2 -1 0\n0 2 0 3\n2 0\nh 1 0\n4 0\n", []
    certificate = extended("", f"s SATISFIABLE, o {cost}, v 10", "min" if minsat else "max")
    files = stream(instance), stream(certificate)
    mschecker.check(*files, minsat=minsat, reference=reference, on_cost=lambda *both: seen.append(both))
    assert [(line, clause.id) for line, clause in seen] == paid
    assert sum(clause.weight for _, clause in seen) == cost


def test_a_long_word_may_close_the_clauses():
    text = f"1 1 0\n%{'-' * 70}\n0\n"
    assert read_both(text)[0] == list(msformats.wcnf.read_instance(stream(text))) == [(1, (1,))]
