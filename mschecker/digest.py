"""The comment `c instance UNORDERED ORDERED`, which can explain a rejection and never affects a verdict."""

from __future__ import annotations

from math import inf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from mschecker.interface import Instance, Numbers, Weight

MASK = 2**64 - 1
REORDERED = "the certificate was written for the same clauses in another order"
ANOTHER_FILE = "the certificate was written for another instance"


def folded(digest: int, *numbers: int) -> int:
    for number in numbers:
        digest = (digest + number + 1) * 0x9E3779B97F4A7C15 & MASK
        digest ^= digest >> 32
    return digest


def code_of(literal: int) -> int:
    return 2 * abs(literal) + (literal > 0)


def clause_digests(clauses: Iterable[tuple[Weight, Numbers]]) -> tuple[int, int]:
    digests = [
        folded(1, MASK if weight == inf else int(weight), *sorted(set(map(code_of, literals))))
        for weight, literals in clauses
    ]
    return sum(digests) & MASK, folded(0, *digests)


def instance_digests(instance: Instance) -> list[bytes]:
    """Inequalities count as they are stored, so that every spelling of one gives the same."""
    from mschecker.reference.inequality import stored

    unordered, ordered = instance.clause_digests()
    for terms, degree in instance.inequalities:
        literals, coefficients, degree = stored(terms, degree, (), 1).listed()
        digest = folded(2, degree)
        for coefficient, literal in zip(coefficients, literals, strict=True):
            digest = folded(digest, coefficient, code_of(literal))
        unordered, ordered = unordered + digest, folded(ordered, digest)
    goal = instance.objective.offset, instance.objective.maximise
    return [b"%016x" % folded(digest, *goal) for digest in (unordered, ordered)]


def mismatch(stated: list[bytes], instance: Instance) -> str | None:
    actual = instance_digests(instance)
    if stated == actual:
        return None
    return REORDERED if stated[0] == actual[0] else ANOTHER_FILE
