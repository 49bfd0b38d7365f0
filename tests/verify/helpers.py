import shlex
import sys
from pathlib import Path

from tests.support import wcnf_text

VERIFY = [sys.executable, "-c", "from msaudit.verify.cli import main; main()"]
IMPATIENT_VERIFY = [
    *VERIFY[:2],
    f"from msaudit.verify import activity; activity.FIRST_NOTICE_SECONDS['the solver'] = 0; {VERIFY[2]}",
]
PLANTED = Path(__file__).with_name("planted.py")

# Its optimum is 3, by the model 01. The model 10 costs 5, and 11 breaks the hard clause.
SMALL = "h -1 -2 0\n3 1 0\n5 2 0\n"
RIGHT = "o 3\ns OPTIMUM FOUND\nv 01\n"


def planted(fault):
    return shlex.join([sys.executable, "-IS", str(PLANTED), fault, "{}"])


def shell(script):
    """A solver written in the shell. Its instance is "$1"."""
    return shlex.join(["sh", "-c", script, "solver", "{}"])


def printing(output, then="exit 0"):
    return shell(f"printf %s {shlex.quote(output)}; {then}")


def saved(path, contents):
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(contents, list):
        contents = wcnf_text(contents)
    path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return path
