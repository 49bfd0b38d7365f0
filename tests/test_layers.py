"""The imports within `solvers` go one way. import-linter cannot tell, as it does not read Cython."""

import re
from pathlib import Path

import pytest

SOLVERS = Path(__file__).parent.parent / "solvers"
IMPORT = re.compile(r"^\s*from solvers(?:\.(\w+)[\w.]*)? c?import (\w[\w, ]*|\()", re.MULTILINE)

BASE = {"budget", "task"}
ON_THE_ORACLE = BASE | {"sat", "objective"}
TREE = BASE | {"ceilings", "copying", "heap", "local_search", "rounds"}
ALLOWED = {
    "sat": {"budget"},
    "objective": BASE | {"sat"},
    "local_search": BASE,
    "improvement": ON_THE_ORACLE | {"local_search"},
    "cores": ON_THE_ORACLE | {"local_search"},
    "descent": ON_THE_ORACLE,
    "lp": ON_THE_ORACLE,
    "maxcdcl": ON_THE_ORACLE,
    "maxsatz": TREE,
    # `--engine minsatz` hands on a formula that it cannot take.
    "minsatz": TREE | {"maxsatz"},
    "textbook": TREE,
    "parallel": TREE,
    "portfolio": BASE | {"copying", "engines", "local_search", "parallel", "sat"},
    "incremental": ON_THE_ORACLE | {"cores", "engines", "reading", "session"},
}


def imported_by(package):
    for path in (SOLVERS / package).rglob("*"):
        if path.suffix in (".py", ".pyx", ".pxd"):
            for module, names in IMPORT.findall(path.read_text()):
                yield from [module] if module else names.split(", ")


@pytest.mark.parametrize("package", sorted(path.parent.name for path in SOLVERS.glob("*/__init__.py")))
def test_a_package_imports_only_what_lies_below_it(package):
    imported = set(imported_by(package)) - {package}
    assert imported and imported <= ALLOWED[package]
