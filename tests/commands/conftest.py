import pytest

from tests.commands.running import SMALL, hard_instance


@pytest.fixture
def small(tmp_path):
    (tmp_path / "small.wcnf").write_text(SMALL)
    return tmp_path / "small.wcnf"


@pytest.fixture
def hard(tmp_path):
    (tmp_path / "hard.wcnf").write_bytes(hard_instance())
    return tmp_path / "hard.wcnf"
