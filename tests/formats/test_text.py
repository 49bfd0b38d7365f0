import io
import zipfile

import pytest

from msformats import InputError
from msformats.text import BLOCK_BYTES, byte_blocks, numbered_lines
from tests.formats.spellings import COMPRESSIONS, ENCODINGS, LINE_ENDS, Trickle

LINES = ["first line", "", "  third\tline ", "last"]
PACKERS = [name for name in COMPRESSIONS if name != "none"]


@pytest.mark.parametrize("compression", COMPRESSIONS)
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_way_to_save_gives_the_same_lines(encoding, compression):
    for line_end in LINE_ENDS:
        data = COMPRESSIONS[compression](ENCODINGS[encoding](line_end.join(LINES)))
        for step in (1, 3, 1000):
            assert list(numbered_lines(Trickle(data, step))) == list(enumerate(LINES, 1))


@pytest.mark.parametrize("compression", PACKERS)
def test_compressed_members_join_up(compression):
    pack = COMPRESSIONS[compression]
    assert list(numbered_lines(io.BytesIO(pack(b"a\nb") + pack(b"c\n")))) == [(1, "a"), (2, "bc")]


@pytest.mark.parametrize("compression", PACKERS)
def test_compressed_data_that_is_cut_off_or_damaged_is_refused(compression):
    data = COMPRESSIONS[compression](b"1 2 3 0\n" * 100)
    with pytest.raises(InputError, match=f"the {compression} data is cut off"):
        list(numbered_lines(io.BytesIO(data[:-5])))
    for damaged in (data[:8] + b"\xff" * 8 + data[16:], data + b"c a plain file\n1 1 0\n"):
        with pytest.raises(InputError, match=f"the {compression} data is damaged"):
            list(numbered_lines(io.BytesIO(damaged)))


@pytest.mark.parametrize("compression", PACKERS)
@pytest.mark.parametrize("size", [BLOCK_BYTES - 1, BLOCK_BYTES, 3 * BLOCK_BYTES + 1])
def test_data_that_packs_well_still_comes_in_small_blocks(compression, size):
    blocks = list(byte_blocks(io.BytesIO(2 * (COMPRESSIONS[compression](b" " * size) + bytes(4)))))
    assert sum(map(len, blocks)) == 2 * size
    assert max(map(len, blocks)) <= BLOCK_BYTES


def test_a_zip_file_is_named_as_such(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.wcnf", "w") as archive:
        archive.writestr("a", "1 1 0\n")
    with pytest.raises(InputError, match=r"a.wcnf:1: this is a zip file"):
        list(numbered_lines(tmp_path / "a.wcnf"))


def test_a_missing_file_and_a_folder_are_input_errors(tmp_path):
    with pytest.raises(InputError, match="absent: cannot read: No such file"):
        list(numbered_lines(tmp_path / "absent"))
    with pytest.raises(InputError, match="cannot read: Is a directory"):
        list(numbered_lines(tmp_path))


def test_an_open_file_is_left_open_and_must_be_binary():
    file = io.BytesIO(b"a\n")
    list(numbered_lines(file))
    assert not file.closed
    with pytest.raises(TypeError, match="binary file"):
        list(numbered_lines(io.StringIO("a\n")))
