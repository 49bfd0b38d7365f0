"""Signs that a legal WCNF file was meant as something else."""

import re

from msformats.formula import Formula
from msformats.scanner import Scanner

PACKED = r"(?:\.(?:gz|xz|bz2))?$"


def headerless_cnf(formula: Formula, name: str, opening: bytes) -> str | None:
    """For a file with no header and no `h`: a warning if its weights may be first literals."""
    comments = b" ".join(re.findall(rb"(?m)^\s*c(.*)", opening.lower()))
    said_weighted = re.search(rb"wcnf|weight|max-?\d*-?sat|soft|ms-gen", comments)
    named_cnf = re.search(r"\.(?:cnf|dimacs)" + PACKED, name.lower())
    if formula.inequality_count or not len(formula) or (said_weighted and not named_cnf):
        return None
    if named_cnf:
        evidence = "its name says CNF" if _within_reach(formula) else None
    elif re.search(rb"\bcnf\b|cpmpy", comments):
        evidence = "its comments say CNF" if _within_reach(formula) else None
    elif not re.search(r"\.wcnf" + PACKED, name.lower()) and _like_literals(formula):
        evidence = "every weight could be a literal"
    else:
        evidence = None
    return evidence and (
        f"the file has no header and no `h`, and {evidence}. It is read as WCNF, with each first number "
        "as a weight; if it is a plain CNF, add the header `p cnf VARIABLES CLAUSES`"
    )


def _within_reach(formula: Formula) -> bool:
    """Whether each weight could name a variable, even if some stand nowhere but first in a clause."""
    highest = formula.variables + len(formula)
    return all(0 < weight <= highest for weight, _ in formula)


def _like_literals(formula: Formula) -> bool:
    """First literals spread over the variables, and none repeats a variable of its own clause."""
    weights = set()
    for weight, clause in formula:
        if weight == 0 or weight in clause or -weight in clause:
            return False
        weights.add(weight)
    variables = formula.variables + sum(weight > formula.variables for weight in weights)
    spread = len(weights) > 1 and 3 * len(weights) >= min(len(formula), variables)
    return spread and variables / 2 <= max(weights) <= variables


def stray_zero(scanner: Scanner) -> str | None:
    """A warning for the first line that several clauses share, if the file's habit is one a line."""
    if not scanner.shared_lines:
        return None
    untidy = scanner.shared_lines + scanner.spanning_clauses
    tidy = scanner.closing_lines - untidy
    # Nobody packs an empty clause in with others, unless the whole file is packed.
    telltale = scanner.shares_empty_clause and len(scanner.formula) <= 3 * scanner.closing_lines
    if 2 * tidy < untidy and not telltale:
        return None
    others = f" (and on {scanner.shared_lines - 1} more)" if scanner.shared_lines > 1 else ""
    return (
        f"a 0 inside this line{others} ends its clause, and the rest is read as another. "
        "If 0 was meant as a literal, number the variables from 1"
    )
