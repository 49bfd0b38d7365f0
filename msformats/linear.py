"""Linear constraints as people write them, to and from a formula's inequalities."""

from collections.abc import Iterator, Sequence

from msformats.formula import Formula

Terms = Sequence[tuple[int, int]]
"""Pairs of a coefficient and a literal."""

RELATIONS = (">=", "<=", "=")
MAX_COEFFICIENT = 2**63 - 1


def add_constraint(formula: Formula, terms: Terms, relation: str, degree: int) -> None:
    """Add one inequality, or two for `=`. Raises ValueError or OverflowError past the limits of a file."""
    for number in (degree, *(coefficient for coefficient, _ in terms)):
        if abs(number) > MAX_COEFFICIENT:
            raise ValueError(f"the number {number} is 2^63 or more in size: scale the constraint down")
    if relation != "<=":
        formula.add_inequality(terms, degree)
    if relation != ">=":
        formula.add_inequality([(-coefficient, literal) for coefficient, literal in terms], -degree)


def writable_inequalities(formula: Formula) -> Iterator[tuple[Terms, int]]:
    """Terms and degrees within the limits of a file, which read back as the formula's own."""
    highest = 0
    for index, (terms, degree) in enumerate(formula.inequalities(), 1):
        written, degree = _within_limits(terms, degree)
        highest = max(highest, abs(terms[-1][1]) if terms else 0)
        if index == formula.inequality_count and highest < formula.variables and not _in_a_clause(formula):
            # A variable that cancelled out still counts, for a certificate numbers its own after it.
            written.append((0, formula.variables))
        yield written, degree


def _within_limits(terms: Terms, degree: int) -> tuple[list[tuple[int, int]], int]:
    """Splits large coefficients, and writes a·x as a − a·¬x for as long as the degree is too large."""
    written = []
    for coefficient, literal in terms:
        while part := min(coefficient, MAX_COEFFICIENT):
            coefficient -= part
            if degree > MAX_COEFFICIENT:
                written.append((-part, -literal))
                degree -= part
            else:
                written.append((part, literal))
    # What is left of the degree went to variables that cancelled, and no assignment reaches it.
    while degree > MAX_COEFFICIENT:
        written += [(-MAX_COEFFICIENT, 1), (-MAX_COEFFICIENT, -1)]
        degree -= MAX_COEFFICIENT
    return written, degree


def _in_a_clause(formula: Formula) -> bool:
    return any(clause and abs(clause[-1]) == formula.variables for _, clause in formula)
