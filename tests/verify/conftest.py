import subprocess
import tempfile

import pytest

from msaudit import judge_output
from tests.verify.helpers import SMALL, VERIFY, saved


@pytest.fixture
def small(tmp_path):
    return saved(tmp_path / "small.wcnf", SMALL)


@pytest.fixture
def judge(tmp_path):
    def run(output, instance=SMALL, **options):
        return judge_output(
            saved(tmp_path / "instance", instance), saved(tmp_path / "output", output), **options
        )

    return run


@pytest.fixture(autouse=True)
def scratch(tmp_path_factory, monkeypatch):
    """Every test also shows that no temporary file is left."""
    folder = tmp_path_factory.mktemp("scratch")
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert not list(folder.iterdir())


@pytest.fixture
def ms_verify(tmp_path):
    def run(*arguments, **options):
        words = [*VERIFY, *map(str, arguments)]
        done = subprocess.run(words, capture_output=True, text=True, cwd=tmp_path, timeout=300, **options)
        assert "Traceback" not in done.stderr
        return done

    return run
