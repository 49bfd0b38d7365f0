import os
import stat

import pytest

from msformats.output import UnwritableError, replacing


@pytest.fixture(params=["nameless draft", "named draft", "no links"])
def folder(request, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    if request.param == "named draft":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    elif request.param == "no links":
        monkeypatch.setattr(os, "link", refuse)
    (tmp_path / "out").write_bytes(b"earlier")
    return tmp_path


def test_the_earlier_file_stays_until_the_new_one_is_whole(folder):
    (folder / "out").chmod(0o640)
    with replacing(folder / "out") as sink:
        sink.write(b"new")
        sink.flush()
        assert (folder / "out").read_bytes() == b"earlier"
    assert (folder / "out").read_bytes() == b"new"
    assert stat.S_IMODE((folder / "out").stat().st_mode) == 0o640
    assert os.listdir(folder) == ["out"]


def test_a_failure_leaves_everything_as_it_was(folder):
    with pytest.raises(KeyboardInterrupt), replacing(folder / "out") as sink:
        sink.write(b"new")
        raise KeyboardInterrupt
    assert (folder / "out").read_bytes() == b"earlier"
    assert os.listdir(folder) == ["out"]


def test_a_symbolic_link_is_followed(folder):
    (folder / "link").symlink_to("out")
    with replacing(folder / "link") as sink:
        sink.write(b"new")
    assert (folder / "link").is_symlink()
    assert (folder / "out").read_bytes() == b"new"


def test_a_named_pipe_is_written_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with replacing(tmp_path / "pipe") as sink:
            sink.write(b"new")
        assert reader.read() == b"new"


@pytest.mark.parametrize("path", ["absent/out", "out/below", ".", "absent/"])
def test_a_bad_path_is_refused_before_any_work(folder, path):
    with pytest.raises(UnwritableError), replacing(f"{folder}/{path}"):
        pytest.fail("the block ran")
