"""Runs the manual's examples, each page in a folder of its own that has a copy of the gallery.

In a `console` block, a line after `$ ` is a command, and the lines below it are all that it prints, with
`...` for any text. In an `sh` block the lines that start with `ms-` are run. `pycon` blocks are doctests.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [
    "README.md",
    "docs/commands.md",
    "docs/incremental.md",
    "docs/inputs.md",
    "docs/python.md",
    "docs/show.md",
]
SUCCESSES = (0, 10, 20, 30)


def run_in_shell(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    finished = subprocess.run(
        ["bash", "-c", command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=120,
        env=os.environ | {"PATH": path},
    )
    assert finished.returncode in SUCCESSES, f"{command}\n{finished.stdout}"
    return finished.stdout


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_do_what_the_page_says(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "certificates", tmp_path / "certificates")
    monkeypatch.chdir(tmp_path)
    examples, python = 0, ""
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S):
        if language == "console":
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                printed = run_in_shell(command)
                assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed
                examples += 1
        elif language == "sh":
            examples += len([run_in_shell(line) for line in block.splitlines() if line.startswith("ms-")])
        elif language == "pycon":
            python += block + "\n"
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(python, {}, page, page, 0))
    assert outcome.failed == 0
    assert examples + outcome.attempted > 0
