"""Coverage-guided fuzzing under AddressSanitizer: `python -m fuzz [--seconds N | --runs N] [--seed N]`.

Compiles the checker's kernel and the formats' scanner again with clang's instrumentation, into build/fuzz,
and runs `fuzz.target` on them under Atheris. An input that fails is saved in build/fuzz/findings.
"""

import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

from fuzz.inputs import seeds
from fuzz.verified import is_built
from mschecker.verified import VARIABLE, find_program

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ["mschecker", "msformats"]
DIRECTIVES = "boundscheck=False,wraparound=False,initializedcheck=False,cdivision=True"
# The library's assertions also catch an index past a vector's size but within its capacity.
FLAGS = ["-O1", "-w", "-gline-tables-only", "-fsanitize=address,fuzzer-no-link", "-D_GLIBCXX_ASSERTIONS"]


def build_instrumented(folder: Path) -> None:
    for package in PACKAGES:
        ignore = shutil.ignore_patterns("*.so", "*.cpp", "__pycache__")
        shutil.copytree(ROOT / package, folder / package, ignore=ignore, dirs_exist_ok=True)
        headers = list((folder / package).rglob("*.pxd"))
        for source in sorted((folder / package).rglob("*.pyx")):
            module = source.with_suffix(sysconfig.get_config_var("EXT_SUFFIX"))
            if module.exists() and all(
                module.stat().st_mtime > p.stat().st_mtime for p in [source, *headers]
            ):
                continue
            print(f"instrumenting {source.relative_to(folder)}", file=sys.stderr)
            cython = [sys.executable, "-m", "cython", "--cplus", "-3", "-X", DIRECTIVES, str(source)]
            subprocess.run(cython, cwd=folder, check=True)
            clang = ["clang++", *FLAGS, "-shared", "-fPIC", "-I", sysconfig.get_path("include")]
            subprocess.run([*clang, source.with_suffix(".cpp"), "-o", module], check=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__)
    parser.add_argument("inputs", nargs="*", type=Path, help="replay these findings instead")
    parser.add_argument("--seconds", type=int, default=600)
    parser.add_argument("--runs", type=int, default=-1, help="stop after so many inputs")
    parser.add_argument(
        "--seed", type=int, default=0, help="start from the seed inputs alone, with this seed"
    )
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "fuzz")
    options = parser.parse_args()
    atheris = find_spec("atheris")
    if atheris is None or atheris.origin is None or not shutil.which("clang++"):
        parser.error("needs clang++ and Atheris (the `fuzz` extra)")
    folder = options.folder.resolve()
    build_instrumented(folder)
    corpus = folder / ("seeded" if options.seed else "corpus")
    if options.seed:
        shutil.rmtree(corpus, ignore_errors=True)
    for made in (corpus, folder / "findings"):
        made.mkdir(exist_ok=True)
    for number, data in enumerate(seeds()):
        (corpus / f"seed-{number}").write_bytes(data)
    environment = os.environ | {
        "LD_PRELOAD": str(Path(atheris.origin).parents[1] / "asan_with_fuzzer.so"),
        "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:malloc_context_size=0",
        "PYTHONMALLOC": "malloc",  # Or a read past the end of a small `bytes` would go unseen.
        "PYTHONHASHSEED": "0",
        "PYTHONPATH": os.pathsep.join([str(folder), str(ROOT), *sys.path]),
    }
    if is_built():  # The instrumented copy of the package is not beside it.
        environment[VARIABLE] = os.path.abspath(find_program())
    flags = [f"-max_total_time={options.seconds}", f"-runs={options.runs}", f"-seed={options.seed}"]
    flags += [f"-artifact_prefix={folder}/findings/", "-max_len=4096", "-timeout=60", "-print_final_stats=1"]
    arguments = [str(path.resolve()) for path in options.inputs] or [*flags, str(corpus)]
    return subprocess.run(
        [sys.executable, "-m", "fuzz.target", *arguments], cwd=folder, env=environment
    ).returncode


if __name__ == "__main__":
    sys.exit(main())
