"""Signs that a legal WCNF file was meant as something else. They give warnings, and change no verdict."""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.interface import Instance

PACKED = r"(?:\.(?:gz|xz|bz2))?$"


def headerless_cnf(instance: Instance, name: str, opening: bytes) -> str | None:
    """For a file with no header: a warning if its weights may be the first literals of a plain CNF."""
    if instance.layout.has_hard_clause or instance.inequalities or not len(instance):
        return None
    comments = b" ".join(re.findall(rb"(?m)^\s*c(.*)", opening.lower()))
    if re.search(r"\.(?:cnf|dimacs)" + PACKED, name.lower()):
        evidence, plausible = "its name says CNF", _within_reach
    elif re.search(rb"wcnf|weight|max-?\d*-?sat|soft|ms-gen", comments):
        return None
    elif re.search(rb"\bcnf\b|cpmpy", comments):
        evidence, plausible = "its comments say CNF", _within_reach
    elif re.search(r"\.wcnf" + PACKED, name.lower()):
        return None
    else:
        evidence, plausible = "every weight could be a literal", _like_literals
    if not plausible(instance):
        return None
    return (
        f"the file has no header and no `h`, and {evidence}. It is read as WCNF, with each first number "
        "as a weight; if it is a plain CNF, add the header `p cnf VARIABLES CLAUSES`"
    )


def _within_reach(instance: Instance) -> bool:
    """Whether each weight could name a variable, even one that stands nowhere but first in a clause."""
    highest = instance.variables + len(instance)
    return all(0 < weight <= highest for weight, _ in map(instance.clause, range(len(instance))))


def _like_literals(instance: Instance) -> bool:
    """First literals spread over the variables, and none repeats a variable of its own clause."""
    weights = set()
    for weight, clause in map(instance.clause, range(len(instance))):
        if weight == 0 or weight in clause or -weight in clause:
            return False
        weights.add(weight)
    variables = instance.variables + sum(weight > instance.variables for weight in weights)
    spread = len(weights) > 1 and 3 * len(weights) >= min(len(instance), variables)
    return spread and variables / 2 <= max(weights) <= variables


def stray_zero(instance: Instance) -> str | None:
    """A warning for the first line that several clauses share, if the file's habit is one a line."""
    layout = instance.layout
    untidy = layout.shared_lines + layout.spanning_clauses
    # Nobody packs an empty clause in with others, unless the whole file is packed.
    telltale = layout.shares_empty_clause and len(instance) <= 3 * layout.closing_lines
    if not layout.shared_lines or (2 * (layout.closing_lines - untidy) < untidy and not telltale):
        return None
    others = f" (and on {layout.shared_lines - 1} more)" if layout.shared_lines > 1 else ""
    return (
        f"a 0 inside this line{others} ends its clause, and the rest is read as another. "
        "If 0 was meant as a literal, number the variables from 1"
    )
