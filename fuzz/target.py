"""The fuzzer's process, which `python -m fuzz` starts with the sanitizer loaded."""

import sys

import atheris

# The kernel's coverage already guides the rules, so the reference runs at full speed.
with atheris.instrument_imports(include=["mschecker", "msformats"], exclude=["mschecker.reference"]):
    import mschecker.compression
    import mschecker.solution  # noqa: F401
    from fuzz.properties import try_input

atheris.Setup(sys.argv, try_input)
atheris.Fuzz()
