"""Reads resolution proofs out of the oracle's LIDRUP trace.

A lemma's line is only filed under its id. Most are never needed, so it is parsed only on demand.
"""

from collections import deque

from msbuilder.maxres.chains import derive
from msbuilder.maxres.limits import Allowance, Explosion, spend
from msbuilder.maxres.refutation import Node
from solvers.budget import Budget

MOST_BYTES = 200_000_000


class Trace:
    def __init__(self, literals: dict[bytes, int], budget: Budget) -> None:
        """`literals` turns the oracle's literals into the formula's. Selectors, not in it, drop out."""
        self._literals = literals
        self._budget = budget
        self._announced: deque[Node] = deque()
        self._nodes: dict[bytes, Node] = {}
        self._lemmas: dict[bytes, bytes] = {}
        self._last_core = b""
        self._bytes = 0

    def announce(self, leaf: Node) -> None:
        """Say what the next clause given to the oracle stands for."""
        self._announced.append(leaf)

    def extend(self, data: bytes) -> None:
        for line in data.splitlines():
            kind = line[:1]
            if kind == b"l":
                _, name, self._lemmas[name] = line.split(maxsplit=2)
                self._bytes += len(line)
            elif kind == b"i":
                self._nodes[line.split(maxsplit=2)[1]] = self._announced.popleft()
            elif kind == b"u":
                self._last_core = line[2:]
            spend(self._budget, literals=5, clauses=0)
        if self._bytes > MOST_BYTES:
            raise Explosion(f"the oracle's proof is over {MOST_BYTES // 10**6} MB")

    def refutation(self, units: list[Node]) -> Node:
        """The refutation behind the last core. `units` are the soft unit clauses that it assumed."""
        hints = _halves(self._last_core)[1]
        allowance = Allowance(self._budget)
        self._derive_lemmas(hints, allowance)
        return derive((), [*units, *(self._nodes[hint] for hint in hints)], allowance)

    def _derive_lemmas(self, names: list[bytes], allowance: Allowance) -> None:
        stack = names.copy()
        while stack:
            name = stack.pop()
            if name in self._nodes:
                continue
            words, hints = _halves(self._lemmas[name])
            spend(self._budget, len(words) + len(hints))
            if missing := [hint for hint in hints if hint not in self._nodes]:
                stack += name, *missing
                continue
            goal = [self._literals[word] for word in words if word in self._literals]
            self._nodes[name] = derive(goal, [self._nodes[hint] for hint in hints], allowance)
            del self._lemmas[name]


def _halves(line: bytes) -> tuple[list[bytes], list[bytes]]:
    """Split `LITERALS 0 HINTS 0`."""
    words = line.split()
    middle = words.index(b"0")
    return words[:middle], words[middle + 1 : -1]
