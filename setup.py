"""Compiles every Cython module of the packages. All other settings are in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGES = ["msaudit", "msbuilder", "mschecker", "msformats", "msgen", "solvers"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    # Each of these would add support code to every module, which none needs.
    "binding": False,
    "auto_pickle": False,
}
JOBS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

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


class BuildKernels(build_ext):
    """Runs Cython only when there is something to build: metadata and the sdist need no C++."""

    def run(self):
        translated = cythonize(
            self.extensions,
            compiler_directives=DIRECTIVES,
            build_dir="build/cython",
            nthreads=JOBS,
        )
        for extension, translation in zip(self.extensions, translated, strict=True):
            extension.sources, extension.depends = translation.sources, translation.depends
            extension.include_dirs = translation.include_dirs
        self.parallel = JOBS
        super().run()


# Where processes are spawned, Cython's workers import this file again.
if __name__ == "__main__":
    setup(
        ext_modules=extensions,
        cmdclass={"build_ext": BuildKernels},
    )
