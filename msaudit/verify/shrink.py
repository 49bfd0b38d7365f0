"""Delta debugging (Zeller and Hildebrandt, 2002) on clauses, then on variables, literals and weights.

Only the removal of a chunk is tried, never the chunk alone: a formula's faults need clauses from all over.
"""

from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from msaudit.verify.corner_cases import Clause
from msformats.formula import HARD

Part = TypeVar("Part")

MAX_TRIALS = 3000


class ListShrinker(Generic[Part]):
    """`parts` is always the simplest instance seen to fail."""

    def __init__(self, parts: list[Part], fails: Callable[[list[Part]], bool]) -> None:
        self.parts = parts
        self._fails = fails
        self._tried = {hash(repr(parts))}

    def run(self) -> None:
        before = None
        while before is not self.parts:
            before = self.parts
            self._drop_parts()
            self._simplify_whole()
            self._simplify_parts()

    def _simplify_whole(self) -> None:
        """Try the changes that touch many parts."""

    def _simpler(self, part: Part) -> Iterator[Part]:
        raise NotImplementedError

    @property
    def _exhausted(self) -> bool:
        return len(self._tried) > MAX_TRIALS

    def _try(self, parts: list[Part]) -> bool:
        # Python hashes -1 like -2, so the literals are hashed as text.
        key = hash(repr(parts))
        if key in self._tried or self._exhausted:
            return False
        self._tried.add(key)
        if not self._fails(parts):
            return False
        self.parts = parts
        return True

    def _drop_parts(self) -> None:
        size = len(self.parts)
        while size and not self._exhausted:
            start = 0
            while start < len(self.parts) and not self._exhausted:
                if not self._try(self.parts[:start] + self.parts[start + size :]):
                    start += size
            size = min(size // 2, len(self.parts))

    def _simplify_parts(self) -> None:
        index = 0
        while index < len(self.parts) and not self._exhausted:
            before, after = self.parts[:index], self.parts[index + 1 :]
            if not any(self._try([*before, part, *after]) for part in self._simpler(self.parts[index])):
                index += 1


class ClauseShrinker(ListShrinker[Clause]):
    def _simplify_whole(self) -> None:
        self._renumber()
        self._fix_variables()

    def _variables(self) -> list[int]:
        return sorted({abs(literal) for _, literals in self.parts for literal in literals})

    def _renumber(self) -> None:
        number = {sign * old: sign * new for new, old in enumerate(self._variables(), 1) for sign in (1, -1)}
        self._try([(weight, tuple(number[each] for each in literals)) for weight, literals in self.parts])

    def _fix_variables(self) -> None:
        """This takes away at once the clauses that only matter together."""
        for variable in self._variables():
            if self._exhausted:
                return
            if not self._try(_assuming(self.parts, variable)):
                self._try(_assuming(self.parts, -variable))

    def _simpler(self, part: Clause) -> Iterator[Clause]:
        """Never an empty clause or a weight of 0: those are corner cases with bugs of their own."""
        weight, literals = part
        if len(literals) > 1:
            for index in range(len(literals)):
                yield weight, literals[:index] + literals[index + 1 :]
        if weight == HARD:
            return
        for lighter in (1, weight >> weight.bit_length() // 2, weight // 2):
            if 0 < lighter < weight:
                yield lighter, literals


def _assuming(clauses: list[Clause], fact: int) -> list[Clause]:
    return [
        (weight, tuple(literal for literal in literals if literal != -fact))
        for weight, literals in clauses
        if fact not in literals and literals != (-fact,)
    ]
