"""Runs the worked example of docs/proof-logging.md, and holds the format's page to the checker's rules."""

import os
import re
import subprocess
import sys
from pathlib import Path

from mschecker.reference.extended import RULES
from tests.checker.helpers import check_both
from tests.support import brute_force, random_clauses, wcnf_text

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGE = (DOCS / "proof-logging.md").read_text()
[SOLVER] = re.findall(r"```python\n(.*?)```", PAGE, re.S)


def test_the_example_solver_proves_the_optimum(tmp_path, monkeypatch, capsys):
    instance = tmp_path / "x.wcnf"
    monkeypatch.setattr(sys, "argv", ["solver.py", str(instance)])
    for seed in range(150):
        clauses = random_clauses(seed, max_variables=6)
        instance.write_text(wcnf_text(clauses))
        exec(SOLVER, {})
        result = check_both(instance.read_text(), capsys.readouterr().out)
        assert result.status in ("optimum", "unsatisfiable"), result.reason
        assert result.upper == brute_force(clauses)


def test_the_commands_print_what_the_page_says(tmp_path):
    (tmp_path / "solver.py").write_text(SOLVER)
    environment = os.environ | {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    }
    examples = re.findall(r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)", PAGE, re.M)
    assert len(examples) == 3
    for command, expected in examples:
        assert (
            subprocess.check_output(command, shell=True, cwd=tmp_path, env=environment, text=True) == expected
        )


def test_the_format_page_states_and_justifies_every_rule():
    rules, argument = (DOCS / "certificate-format.md").read_text().split("## Why it is sound")
    for rule in map(bytes.decode, RULES):
        assert f"| `t {rule} " in rules and f"`{rule}`" in argument
