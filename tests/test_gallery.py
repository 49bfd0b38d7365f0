"""The stored certificates, which every release must accept."""

import re
from math import inf
from pathlib import Path

import pytest

import mschecker
from msbuilder.maxres.classes import RefutationClass
from msformats.wcnf import read_instance
from tests.support import brute_force

GALLERY = Path(__file__).resolve().parents[1] / "certificates"
CERTIFICATES = sorted(path.with_suffix(".cert") for path in GALLERY.glob("*/*.wcnf"))
PARTIAL_BOUNDS = {"model": (0, 2), "interrupted": (1, inf), "cutoff": (2, 4)}
EXTENDED_RULES = (
    "model msres split lemma core imply fold unit false amo define counter count move assume end delete"
)
LINEAR_RULES = "sum objective clique cutoff model unit assume false end"


@pytest.mark.parametrize("reference", [False, True], ids=["kernel", "reference"])
@pytest.mark.parametrize("certificate", CERTIFICATES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_each_certificate_proves_what_brute_force_finds(certificate, reference):
    instance, minsat = certificate.with_suffix(".wcnf"), certificate.stem == "minsat"
    optimum = brute_force(list(read_instance(instance)), minsat)
    verdict = mschecker.check(instance, certificate, minsat=minsat, reference=reference)
    assert (verdict.lower, verdict.upper) == PARTIAL_BOUNDS.get(certificate.stem, (optimum, optimum))
    assert verdict.lower <= optimum <= verdict.upper


@pytest.mark.parametrize(
    ("dialect", "rules"), [("classic", "msres split"), ("extended", EXTENDED_RULES), ("linear", LINEAR_RULES)]
)
def test_each_rule_is_shown(dialect, rules):
    text = "".join(path.read_text() for path in CERTIFICATES if path.parent.name == dialect)
    assert set(re.findall(r"^t (\w+)", text, re.M)) == set(rules.split())


@pytest.mark.parametrize("reference", [False, True], ids=["kernel", "reference"])
@pytest.mark.parametrize(("name", "optimum"), [("at-most.wcnfp", 4), ("knapsack.opb", 7)])
def test_each_instance_with_constraints(name, optimum, reference):
    instance = GALLERY / "constraints" / name
    verdict = mschecker.check(instance, instance.with_suffix(".cert"), reference=reference)
    assert (verdict.status, verdict.upper) == ("optimum", optimum)


@pytest.mark.parametrize("kind", RefutationClass)
def test_each_refutation_class_is_shown(kind):
    text = (GALLERY / "classic" / f"{kind.replace(' ', '-')}.cert").read_text()
    assert text.startswith(f"c refutation 1: {kind}\n")


def test_the_papers_example_costs_two():
    paper = GALLERY / "classic" / "paper"
    assert mschecker.check(paper.with_suffix(".wcnf"), paper.with_suffix(".cert")).lower == 2
