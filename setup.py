"""Compiles every Cython module of the packages. All other settings are in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGES = ["msaudit", "msbuilder", "mschecker", "msformats", "msgen", "solvers"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
}
JOBS = os.cpu_count() or 1

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        extra_compile_args=["-O2", "-g0"],
    )
    for package in PACKAGES
    for source in sorted(Path(package).rglob("*.pyx"))
]

# Where processes are spawned, Cython's workers import this file again.
if __name__ == "__main__":
    setup(
        ext_modules=cythonize(
            extensions, compiler_directives=DIRECTIVES, build_dir="build/cython", nthreads=JOBS
        ),
        options={"build_ext": {"parallel": JOBS}},
    )
