"""The forms of ids that the proof writer chooses."""

from io import BytesIO

import pytest

from msformats.formula import Formula
from msformats.proof import ProofWriter


def writer(version: int, next_id: int) -> tuple[ProofWriter, BytesIO]:
    sink = BytesIO()
    proof = ProofWriter(sink, Formula(), header=False, version=version)
    proof.next_id = next_id
    return proof, sink


@pytest.mark.parametrize(
    ("version", "line"), [(1, b"t lemma 5000 0 4999 7 4000 0\n"), (2, b"t lemma + 0 -1 7 4000 0\n")]
)
def test_an_id_is_relative_where_that_is_shorter_and_allowed(version: int, line: bytes) -> None:
    proof, sink = writer(version, 5000)
    assert proof.adding("lemma", 1, 0, *map(proof.cited, (4999, 7, 4000)), 0) == 5000
    proof.flush()
    assert sink.getvalue() == line


def test_a_relocatable_part_cites_its_own_clauses_and_no_others_by_relative_ids() -> None:
    part = writer(2, 5000)[0].part(BytesIO(), relocatable=True)
    part.next_id = 90_000
    assert [part.cited(id) for id in (4999, 5000, 89_999)] == [4999, -85_000, -1]
    assert part.part(BytesIO()).cited(5000) == -85_000


@pytest.mark.parametrize("version", [1, 2])
def test_a_part_goes_on_where_its_certificate_is(version: int) -> None:
    proof, _ = writer(version, 12)
    proof.next_variable = 9
    part = proof.part(sink := BytesIO())
    part.flush()
    assert (part.version, part.next_id, part.next_variable, sink.getvalue()) == (version, 12, 9, b"")


def test_version_1_has_no_relocatable_part() -> None:
    with pytest.raises(ValueError, match="no relative ids"):
        writer(1, 12)[0].part(BytesIO(), relocatable=True)
