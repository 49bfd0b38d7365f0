"""The two rules of the classic dialect: how a step is written, and what max-resolution leaves behind."""

from collections.abc import Iterator

from msbuilder.maxres.refutation import Clause

Weight = int | str
"""As written in a premise: a number, or `h`."""


def msres_line(first_weight: Weight, first: Clause, second_weight: Weight, second: Clause) -> str:
    """The premises clash on one variable only, so the pivot need not be named."""
    return f"t msres < {first_weight} {_words(first)} | {second_weight} {_words(second)} >"


def split_line(weight: int, clause: Clause, variable: int) -> str:
    return f"t split < {weight} {_words(clause)} | {variable} >"


def compensation(premise: Clause, pivot: int, other: Clause) -> Iterator[Clause]:
    """The compensation clauses of `premise`, which holds `pivot`, without the tautologies."""
    for literal in _in_order(other - premise - {-pivot}):
        yield premise | {-literal}
        premise |= {literal}


def _in_order(clause: Clause) -> list[int]:
    return sorted(clause, key=abs)


def _words(clause: Clause) -> str:
    return " ".join(map(str, _in_order(clause)))
