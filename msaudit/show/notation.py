"""Numbers, clauses and inequalities as people write them."""

from math import inf

from mschecker import Clause, Inequality


def number(value: int | float) -> str:
    return str(value) if abs(value) == inf else f"{value:,}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def literal_name(literal: int) -> str:
    return f"{'¬' * (literal < 0)}x{abs(literal)}"


def disjunction(literals: tuple[int, ...], longest: int) -> str:
    words = [*map(literal_name, literals[:longest])]
    if len(literals) > longest:
        words[-1] = f"… ({len(literals):,} literals)"
    return " ∨ ".join(words) or "□"


def spelled(constraint: Clause | Inequality, longest: int) -> str:
    """With at most so many literals."""
    if isinstance(constraint, Clause):
        return disjunction(constraint.literals, longest)
    terms = zip(constraint.coefficients[:longest], constraint.literals, strict=False)
    words = [f"{'' if a == 1 else f'{number(a)}·'}{literal_name(x)}" for a, x in terms]
    if len(constraint.literals) > longest:
        words[-1] = f"… ({len(constraint.literals):,} terms)"
    return f"{' + '.join(words) or 0} ≥ {number(constraint.degree)}"
