"""Unweighted MinSAT as MaxSAT, so that MaxSAT solvers can enter the MinSAT race.

Each encoding gives clauses, and a constant to add to their optimum.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from benchmarks.generated import Clause
from benchmarks.process import Workspace
from benchmarks.programs import Program
from benchmarks.runs import Run
from msformats.formula import HARD
from msformats.wcnf import read_instance, write_instance

Clauses = Sequence[Sequence[int]]
Encoded = tuple[list[Clause], int]


def natural(clauses: Clauses) -> Encoded:
    """(a ∨ b ∨ c) becomes ¬a, a ∨ ¬b, a ∨ b ∨ ¬c: one is false just if it is true (Kügel)."""
    return [(1, [*clause[:i], -literal]) for clause in clauses for i, literal in enumerate(clause)], 0


def cliques(clauses: Clauses) -> Encoded:
    """A variable says that its clause is false, and clauses with opposite literals exclude each other.

    Each clique of a greedy partition of that graph is a soft clause (Li, Manyà, Quan and Zhu).
    """
    clashes: dict[int, set[int]] = {vertex: set() for vertex in range(1, len(clauses) + 1)}
    encoded: list[Clause] = []
    for (u, first), (v, second) in combinations(enumerate(clauses, 1), 2):
        if any(-literal in second for literal in first):
            clashes[u].add(v)
            clashes[v].add(u)
            encoded.append((HARD, [-u, -v]))
    partition = _partition(clashes)
    return encoded + [(1, clique) for clique in partition], len(clauses) - len(partition)


def _partition(neighbours: dict[int, set[int]]) -> list[list[int]]:
    """The vertex that fits the fewest cliques goes next, into the first of them or a new one."""
    partition: list[list[int]] = []
    left = set(neighbours)

    def fitting(vertex: int) -> list[list[int]]:
        return [clique for clique in partition if neighbours[vertex].issuperset(clique)]

    while left:
        vertex = min(left, key=lambda v: (len(fitting(v)), len(neighbours[v]), v))
        left.remove(vertex)
        if homes := fitting(vertex):
            homes[0].append(vertex)
        else:
            partition.append([vertex])
    return partition


ENCODINGS: dict[str, Callable[[Clauses], Encoded]] = {"natural": natural, "cliques": cliques}


def as_maxsat(peer: Program, encoding: str) -> Program:
    """The peer on the encoded instance. Encoding it is not on the peer's time."""

    def measure(workspace: Workspace, instance: Path) -> Run:
        clauses, constant = ENCODINGS[encoding]([literals for _, literals in read_instance(instance)])
        encoded = instance.with_name("encoded")
        with encoded.open("wb") as sink:
            write_instance(clauses, sink)
        run = peer.measure(workspace, encoded)
        return run if run.value is None else replace(run, value=run.value + constant)

    return replace(peer, name=f"{peer.name} ({encoding})", measure=measure)
