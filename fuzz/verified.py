"""Holds the checker that is extracted from Coq, where it is built, against another checker's result."""

import io
from functools import cache

import mschecker
from mschecker.verified import find_program

NOT_PLAIN = "only plainly written instances"


@cache
def is_built() -> bool:
    try:
        return bool(find_program())
    except mschecker.InputError:
        return False


def compare_verified(
    expected: mschecker.Result, instance: bytes, certificate: bytes, output: bytes | None, minsat: bool
) -> bool:
    """Whether it could be compared: it may decline an instance's spelling. Its reasons are its own."""
    if not is_built():
        return False
    files = io.BytesIO(instance), io.BytesIO(certificate)
    claim = None if output is None else io.BytesIO(output)
    try:
        result = mschecker.check(*files, solution=claim, minsat=minsat, verified=True)
    except mschecker.InputError as error:
        assert NOT_PLAIN in error.cause, error
        return False
    found, wanted = ((r.status, r.lower, r.upper, r.model) for r in (result, expected))
    assert found == wanted, (result, expected, instance, certificate)
    assert not (result.reason or "").startswith("ms-checker-verified"), result  # It did not fail.
    return True
