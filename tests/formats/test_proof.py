"""The forms of ids that the proof writer chooses, and taking steps back."""

import gzip
import os
from io import BytesIO

import pytest

from msformats.formula import Formula
from msformats.proof import ProofWriter
from msformats.spool import spool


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


@pytest.mark.parametrize("steps", [1, 50_000])
@pytest.mark.parametrize("kind", ["memory", "spool", "w+b", "a+b"])
def test_rewinding_leaves_no_trace(tmp_path, kind: str, steps: int) -> None:
    with (
        BytesIO()
        if kind == "memory"
        else spool(100)
        if kind == "spool"
        else open(tmp_path / "a", kind) as sink
    ):
        proof = ProofWriter(sink, Formula(), version=1)
        assert proof.can_rewind
        mark = proof.mark()
        for _ in range(steps):
            proof.adding("lemma", 1, 0, 0)
        proof.rewind(mark)
        proof.adding("end", 1)
        proof.flush()
        sink.seek(0)
        assert sink.read() == b"p mscert 1 max\nt end 1\n"


def test_what_has_left_or_lies_beyond_cannot_be_rewound(tmp_path) -> None:
    (tmp_path / "longer").write_text("to be kept")
    reading, writing = os.pipe()
    os.close(reading)
    with (
        open(writing, "wb") as pipe,
        gzip.open(tmp_path / "a", "wb") as packed,
        open(tmp_path / "longer", "r+b") as longer,
    ):
        assert not any(
            ProofWriter(sink, Formula()).can_rewind for sink in (pipe, packed, longer, BytesIO(b"kept"))
        )
