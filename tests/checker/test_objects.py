"""Instances that are Python objects, and what is said when a certificate meets another instance."""

import io
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from pysat.formula import CNF, WCNF, CNFPlus, WCNFPlus

import msbuilder
import mschecker
import msgen
from fuzz.linear_walks import LinearWalk
from fuzz.properties import compare_readers
from mschecker.digest import ANOTHER_FILE, REORDERED
from tests.checker.helpers import check_both, extended, stream, version_2, wcnf

MIXED = "h 1 2 0\n3 -1 0\nh -2 3 0\n2 -3 0\n"


def proof_of(instance):
    proof = io.BytesIO()
    msbuilder.build(instance, proof, engine="cores")
    return proof.getvalue()


@pytest.mark.parametrize("reference", [False, True])
def test_check_takes_the_objects_that_build_takes(reference):
    formula, generated, written = WCNF(from_string=MIXED), msgen.ksat(2, 4, 30, seed=1), io.StringIO()
    formula.to_fp(written)
    for instance, file in [(formula, written.getvalue()), (generated, bytes(generated))]:
        proof = proof_of(instance)
        result = mschecker.check(instance, stream(proof), reference=reference)
        assert result == check_both(file, proof) and result.status == "optimum"


def test_a_cnf_has_weight_1_and_a_model_covers_nv():
    formula = CNF(from_clauses=[[1], [-1]])
    formula.nv = 3
    result = mschecker.check(formula, stream(extended("core 1 1 2 0", "s OPTIMUM FOUND, o 1, v 1")))
    assert (result.upper, result.model) == (1, (1, -2, -3))


@pytest.mark.parametrize("kind", [WCNFPlus, CNFPlus])
def test_at_most_constraints(kind):
    formula, steps = kind(), []
    formula.append([[1, 2], 1], is_atmost=True)
    formula.append([np.array([1, -2]), np.int8(3), np.array([3, 2])], is_atmost=True)
    formula.append(np.array([2]), **({"weight": Decimal(1)} if kind is WCNFPlus else {}))
    mschecker.check(formula, stream(version_2("delete 1 2 3 0")), on_step=steps.append)
    assert steps[-1].premises == ((1, (2,), 1), (2, (-1, -2), (1, 1), 1), (3, (-1, 2), (2, 2), 2))


@pytest.mark.parametrize(
    ("clause", "weight", "cause"),
    [
        ([1, 0, 2], 1, "0 is no literal"),
        (["1 0 5 2"], 1, "integer"),
        ([1], Fraction(1, 2), "not a whole number"),
        ([1], float("nan"), "not a whole number"),
        ([1], 2**63, "not a whole number"),
        ([10**9], 1, "over the limit"),
    ],
)
def test_a_bad_object_is_refused(clause, weight, cause):
    formula = WCNF()
    formula.soft, formula.wght = [clause], [weight]
    with pytest.raises(mschecker.InputError, match=f"^<WCNF>: .*{cause}"):
        mschecker.check(formula, stream(extended("")))


def test_a_rejection_says_when_the_instance_is_not_the_certificates():
    proof = proof_of(WCNF(from_string=MIXED))
    assert check_both(MIXED, proof).reason.endswith(f"; {REORDERED}")
    assert check_both(MIXED.replace("2 -3", "1 -3"), proof).reason.endswith(f"; {ANOTHER_FILE}")
    respelled = "p wcnf 3 4 9\n3 -1 -1 0 2.0 -3 0\n9 2 1 0\nh 3 -2 0\n"
    assert check_both(respelled, proof).status == "optimum"
    assert "written for" not in check_both(respelled, proof.replace(b"\no 2", b"\no 1")).reason


def test_the_digest_is_not_trusted():
    comment = f"c instance {'0' * 16} {'0' * 16}\n"
    assert check_both(wcnf("2 1, 3 -1"), comment + extended("core 2 1 2 0")).lower == 2


def test_the_builder_and_the_checker_read_and_digest_alike():
    for seed in range(300):
        compare_readers(LinearWalk(seed).instance.encode())
