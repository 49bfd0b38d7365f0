import os
import subprocess
import sys
import tempfile

import pytest

from msformats.spool import spool


@pytest.mark.parametrize("memory_bytes", [0, 5, 100])
def test_it_gives_back_what_it_took_and_leaves_no_file(memory_bytes, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with spool(memory_bytes) as file:
        file.write(b"one\n")
        file.write(b"two\n")
        file.seek(0)
        assert (file.read(2), list(file)) == (b"on", [b"e\n", b"two\n"])
        assert os.pread(file.fileno(), 100, 0) == b"one\ntwo\n"
        assert not list(tmp_path.iterdir())
    assert file.closed


def test_the_disk_is_needed_only_past_the_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    with spool(4) as file:
        file.write(b"four")
        with pytest.raises(OSError, match="TMPDIR") as raised:
            file.write(b"!")
    assert raised.value.filename == str(tmp_path / "absent")


@pytest.mark.parametrize("limit", [0, 1000])
@pytest.mark.parametrize("size", [2000, 10**6])
def test_a_failed_write_names_the_folder_and_not_the_output(limit, size, tmp_path):
    script = f"""
import resource
from msformats.output import replacing
from msformats.spool import spool
resource.setrlimit(resource.RLIMIT_FSIZE, ({limit}, {limit}))
try:
    with replacing("-"), spool() as file:
        file.write(bytes({size}))
        file.seek(0)
except OSError as error:
    print(error.filename, "TMPDIR" in error.strerror)
"""
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-Bc", script], env=environment, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{tmp_path} True\n", "")
