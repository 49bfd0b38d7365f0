from collections import Counter
from hashlib import sha256
from itertools import combinations, islice, product
from types import SimpleNamespace

import pytest
from pysat.formula import WCNF
from scipy.stats import chisquare

import msgen
from msformats import lehmer
from tests.support import brute_force


def test_ksat_draws_every_clause_of_distinct_variables_equally_often():
    clauses = list(msgen.ksat(3, 5, 16_000, max_weight=4))
    counts = Counter(literals for _, literals in clauses)
    assert set(counts) == {
        tuple(sign * variable for sign, variable in zip(signs, variables, strict=True))
        for variables in combinations(range(1, 6), 3)
        for signs in product((1, -1), repeat=3)
    }
    assert counts.total() == 16_000
    assert chisquare(list(counts.values())).pvalue > 0.001
    assert {weight for weight, _ in clauses} == {1, 2, 3, 4}


@pytest.mark.parametrize(
    "family",
    [lambda **options: msgen.ksat(2, 30, 99, **options), lambda **options: msgen.maxcut(30, 99, **options)],
)
def test_the_seed_decides_the_clauses_and_the_weights_leave_them_alone(family):
    def literals(**options):
        return [clause for _, clause in family(**options)]

    assert literals(seed=1) == literals(seed=1, max_weight=50) != literals(seed=2)


def test_a_complete_graph_has_each_edge_once():
    assert sorted(clause for _, clause in msgen.maxcut(40, 780) if clause[0] > 0) == list(
        combinations(range(1, 41), 2)
    )
    assert brute_force(list(msgen.maxcut(7, 21))) == 21 - 3 * 4


@pytest.mark.parametrize(("nodes", "edges"), [(0, 0), (20, 60), (600, 70_000), (100_000_000, 1000)])
def test_maxcut_is_a_simple_graph_with_two_clauses_an_edge(nodes, edges):
    clauses = list(msgen.maxcut(nodes, edges, max_weight=9))
    assert clauses[1::2] == [(weight, (-x, -y)) for weight, (x, y) in clauses[::2]]
    assert len({(x, y) for _, (x, y) in clauses[::2] if 1 <= x < y <= nodes}) == edges == len(clauses) / 2


@pytest.mark.parametrize(("index", "residue"), [(123, 768), (456_000, 915), (789_000_000, 229)])
def test_the_published_terms(index, residue):
    assert lehmer.term(index) % 1000 == residue


@pytest.mark.parametrize(("last", "residue"), [(123, 543), (45_600, 75), (78_900_000, 665)])
def test_the_published_sums(last, residue):
    # By Fermat's little theorem the sequence repeats after MODULUS − 1 terms.
    period = lehmer.MODULUS - 1
    rounds, rest = divmod(last + 1, period)
    terms = lehmer.terms(0)
    head = sum(islice(terms, rest))
    tail = sum(islice(terms, period - rest)) if rounds else 0
    assert (rounds * (head + tail) + head) % 1000 == residue


def test_the_published_formula():
    assert list(msgen.textbook(0, 3, 4, 2)) == [(1, (1, 2, 3)), (1, (1, 2)), (1, (-1, -3)), (1, (-3,))]


@pytest.mark.parametrize(("start", "n", "m", "k"), [(10**18, 7, 30, 3), (5, 1000, 300, 9), (0, 2, 5, 99)])
def test_the_textbook_formula_follows_its_definition_across_jumps_and_batches(start, n, m, k):
    term, expected = 42 * pow(19_999_999, start, 19_999_981) % 19_999_981, []
    for _ in range(m):
        literals = []
        for variable in range(1, n + 1):
            if term % (2 * n) < k:
                literals.append(-variable if term % 2 else variable)
            term = term * 19_999_999 % 19_999_981
        expected.append((1, tuple(literals)))
    assert list(msgen.textbook(start, n, m, k)) == expected


def test_another_reader_finds_the_same_clauses_in_the_file():
    instance = msgen.ksat(4, 10**8, 50, max_weight=2**58)
    read = WCNF(from_string=bytes(instance).decode())
    assert list(zip(read.wght, map(tuple, read.soft), strict=True)) == list(instance)


@pytest.mark.parametrize(
    "instance",
    [
        msgen.ksat(3, 10**6, 500_000_000),
        msgen.maxcut(10**4, 2_000_000),
        msgen.textbook(0, 20, 500_000_000, 6),
        msgen.ModelRB(n=1000, alpha=0.8, r=3, p=0.23).encode(),
    ],
)
def test_output_starts_before_the_instance_is_drawn(instance):
    sizes = []

    def write(data):
        sizes.append(len(data))
        if len(sizes) == 5:
            raise BrokenPipeError

    with pytest.raises(BrokenPipeError):
        instance.write(SimpleNamespace(write=write))
    assert max(sizes) < 4_000_000


RB = {"n": 12, "alpha": 0.8, "r": 1.5, "p": 0.3, "seed": 7}


@pytest.mark.parametrize(
    ("instance", "digest"),
    [
        (msgen.ksat(3, 50, 50_000, max_weight=10, seed=7), "24792754a3209f56"),
        (msgen.maxcut(500, 70_000, max_weight=10, seed=7), "2707dd95301b75fd"),
        (msgen.ModelRB(**RB).encode(), "2412973cb76175f3"),
        (msgen.ModelRB(**RB, forced=True, distinct_scopes=True).encode("support"), "3b0876fb3bb6e654"),
        (msgen.ModelRB(**RB, k=3).encode("log", maxsat=True), "296270f56958b0c6"),
    ],
)
def test_a_seed_keeps_its_bytes(instance, digest):
    assert sha256(bytes(instance)).hexdigest()[:16] == digest


@pytest.mark.parametrize(
    ("family", "arguments", "options", "complaint"),
    [
        (msgen.ksat, (4, 3, 1), {}, "4 distinct variables out of 3"),
        (msgen.ksat, (0, 3, 1), {}, "k must be"),
        (msgen.ksat, (2, 3, -1), {}, "number of clauses"),
        (msgen.ksat, (2, 3, 1.5), {}, "whole number"),
        (msgen.ksat, (2, 10**8 + 1, 1), {}, "number of variables"),
        (msgen.ksat, (2, 3, 1), {"max_weight": 0}, "greatest weight"),
        (msgen.ksat, (2, 3, 1), {"max_weight": 2**63}, "greatest weight"),
        (msgen.ksat, (2, 3, 4), {"max_weight": 2**62}, "in all"),
        (msgen.ksat, (2, 3, 4), {"seed": 2**64}, "seed"),
        (msgen.maxcut, (4, 7), {}, "at most 6 edges"),
        (msgen.maxcut, (-4, 0), {}, "number of nodes"),
        (msgen.maxcut, (4, 2), {"max_weight": 2**62}, "in all"),
        (msgen.textbook, (-1, 3, 4, 2), {}, "start"),
        (msgen.textbook, (0, 0, 4, 2), {}, "number of variables"),
        (msgen.textbook, (0, 3, 4, -2), {}, "k must be"),
    ],
)
def test_impossible_parameters_are_named(family, arguments, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        family(*arguments, **options)
