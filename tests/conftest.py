from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data beside the checkout. Tests that ask for it are skipped without it."""
    if not (SHARED / "conformance").is_dir():
        pytest.skip("no ../shared beside the checkout")
    return SHARED
