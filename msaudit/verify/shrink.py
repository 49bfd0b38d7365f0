"""Delta debugging (Zeller and Hildebrandt, 2002) on clauses, then on variables, literals and weights.

Only the removal of a chunk is tried, never the chunk alone: a formula's faults need clauses from all over.
"""

from collections.abc import Callable, Iterator

from msaudit.verify.corner_cases import Clause
from msformats.formula import HARD

MAX_TRIALS = 3000


class Shrinker:
    """`clauses` is always the simplest instance seen to fail."""

    def __init__(self, clauses: list[Clause], fails: Callable[[list[Clause]], bool]) -> None:
        self.clauses = clauses
        self._fails = fails
        self._tried = {hash(repr(clauses))}

    def run(self) -> list[Clause]:
        before = None
        while before is not self.clauses:
            before = self.clauses
            self._drop_clauses()
            self._renumber()
            self._fix_variables()
            self._simplify_clauses()
        return self.clauses

    @property
    def _exhausted(self) -> bool:
        return len(self._tried) > MAX_TRIALS

    def _try(self, clauses: list[Clause]) -> bool:
        # Python hashes -1 like -2, so the literals are hashed as text.
        key = hash(repr(clauses))
        if key in self._tried or self._exhausted:
            return False
        self._tried.add(key)
        if not self._fails(clauses):
            return False
        self.clauses = clauses
        return True

    def _drop_clauses(self) -> None:
        size = len(self.clauses)
        while size and not self._exhausted:
            start = 0
            while start < len(self.clauses) and not self._exhausted:
                if not self._try(self.clauses[:start] + self.clauses[start + size :]):
                    start += size
            size = min(size // 2, len(self.clauses))

    def _variables(self) -> list[int]:
        return sorted({abs(literal) for _, literals in self.clauses for literal in literals})

    def _renumber(self) -> None:
        number = {sign * old: sign * new for new, old in enumerate(self._variables(), 1) for sign in (1, -1)}
        self._try([(weight, tuple(number[each] for each in literals)) for weight, literals in self.clauses])

    def _fix_variables(self) -> None:
        """This takes away at once the clauses that only matter together."""
        for variable in self._variables():
            if self._exhausted:
                return
            if not self._try(_assuming(self.clauses, variable)):
                self._try(_assuming(self.clauses, -variable))

    def _simplify_clauses(self) -> None:
        index = 0
        while index < len(self.clauses) and not self._exhausted:
            before, after = self.clauses[:index], self.clauses[index + 1 :]
            if not any(self._try([*before, clause, *after]) for clause in _simpler(self.clauses[index])):
                index += 1


def _assuming(clauses: list[Clause], fact: int) -> list[Clause]:
    return [
        (weight, tuple(literal for literal in literals if literal != -fact))
        for weight, literals in clauses
        if fact not in literals and literals != (-fact,)
    ]


def _simpler(clause: Clause) -> Iterator[Clause]:
    """Never an empty clause or a weight of 0: those are corner cases with bugs of their own."""
    weight, literals = clause
    if len(literals) > 1:
        for index in range(len(literals)):
            yield weight, literals[:index] + literals[index + 1 :]
    if weight == HARD:
        return
    for lighter in (1, weight >> weight.bit_length() // 2, weight // 2):
        if 0 < lighter < weight:
            yield lighter, literals
