"""The fuzzer's process, which `python -m fuzz` starts with the sanitizer loaded."""

import os
import random
import sys

import atheris

# The kernel's coverage already guides the rules, so the reference runs at full speed.
with atheris.instrument_imports(include=["mschecker", "msformats"], exclude=["mschecker.reference"]):
    import mschecker.compression
    import mschecker.kernel.classic
    import mschecker.kernel.extended
    import mschecker.misreadings
    import mschecker.opb
    import mschecker.solution  # noqa: F401
    from fuzz.properties import SEPARATOR, try_input

from fuzz.walks import damaged


def mutate(data: bytes, max_size: int, seed: int) -> bytes:
    """Changed bytes mostly make syntax errors, so half the changes to a certificate are of whole words."""
    instance, separator, certificate = data.partition(SEPARATOR)
    lines = [line for line in certificate.decode("latin-1").splitlines() if line.split()]
    if seed % 2 or not lines:
        return bytes(atheris.Mutate(data, max_size))
    changed = damaged("\n".join(lines), random.Random(seed))
    return (instance + separator + changed.encode("latin-1"))[:max_size]


os.environ.pop("LD_PRELOAD", None)  # The sanitizer is not for the verified checker's process.
atheris.Setup(sys.argv, try_input, custom_mutator=mutate)
atheris.Fuzz()
