"""Linear constraints as files write them, on their way into an instance."""

from __future__ import annotations

import re

from mschecker.faults import EXPECTED, VARIABLE_TOO_HIGH, fault, require
from mschecker.limits import MAX_CLAUSES, MAX_COEFFICIENT, MAX_NUMBER_LENGTH, MAX_VARIABLE
from mschecker.numerals import integer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mschecker.interface import Instance, Numbers, Terms

RELATIONS = (b">=", b"<=", b"=")


def require_short(word: bytes) -> None:
    require(len(word) <= MAX_NUMBER_LENGTH, f"{{}} is longer than {MAX_NUMBER_LENGTH} characters", word)


def coefficient_of(word: bytes, what: str) -> int:
    """Or a degree."""
    require_short(word)
    if (number := integer(word)) is None:
        raise fault(EXPECTED, what, word)
    require(abs(number) <= MAX_COEFFICIENT, "the number {} is 2^63 or more in size", word)
    return number


def add_constraint(instance: Instance, terms: Terms, relation: bytes, degree: int) -> None:
    """One inequality, or two for `=`."""
    if relation != b"<=":
        instance.add_inequality(terms, degree)
    if relation != b">=":
        instance.add_inequality([(-a, x) for a, x in terms], -degree)
    count = len(instance) + len(instance.inequalities)
    require(count <= MAX_CLAUSES, f"the constraints are over the limit of {MAX_CLAUSES:,}")


def add_pysat_constraint(instance: Instance, literals: Numbers, words: list[bytes]) -> None:
    """The words are the rest of `LITERALS <= BOUND`, or of `w WEIGHT*LITERAL ... <= BOUND`."""
    terms = [(1, x) for x in literals]
    rest = words[::-1]
    if rest[-1] == b"w" and not terms:
        rest.pop()
        while rest and (term := re.fullmatch(rb"(.+)\*([+-]?0*[1-9][0-9]*)", rest[-1])):
            require_short(rest.pop())
            require(abs(int(term[2])) <= MAX_VARIABLE, VARIABLE_TOO_HIGH, term[2])
            terms.append((coefficient_of(term[1], "a literal's weight"), int(term[2])))
    relation, bound, after = [*rest[::-1], b"", b"", b""][:3]
    require(relation in RELATIONS, EXPECTED, "a term, or one of >=, <= and =", relation)
    degree = coefficient_of(bound, "the constraint's bound, an integer")
    require(after[:1] in (b"", b"c"), "{} follows the bound, which ends a constraint's line", after)
    add_constraint(instance, terms, relation, degree)
