"""Seeded instances for the suites that are given no folder."""

import random
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import combinations
from typing import BinaryIO

import msgen
from benchmarks.cases import Case
from msformats.formula import HARD
from msformats.wcnf import write_instance

Clause = tuple[int, Sequence[int]]
CHAIN = 1000


def formula(name: str, clauses: Iterable[Clause]) -> Case:
    return Case(name, lambda sink: write_instance(clauses, sink))


def ksat(k: int, variables: int, clauses: int, seed: int, max_weight: int = 1) -> Case:
    family = f"{'weighted ' * (max_weight > 1)}Max-{k}SAT"
    instance = msgen.ksat(k, variables, clauses, max_weight=max_weight, seed=seed)
    return Case(f"{family}/v{variables}-c{clauses}-{seed}", instance.write)


def maxcut(nodes: int, edges: int, seed: int) -> Case:
    return Case(f"MaxCut/n{nodes}-e{edges}-{seed}", msgen.maxcut(nodes, edges, seed=seed).write)


def set_cover(elements: int, sets: int, seed: int) -> Case:
    rng = random.Random(seed)
    prices: list[Clause] = [(rng.randint(1, 100), [-chosen]) for chosen in range(1, sets + 1)]
    needs = [(HARD, rng.sample(range(1, sets + 1), sets // 50)) for _ in range(elements)]
    return formula(f"set covering/e{elements}-s{sets}-{seed}", [*prices, *needs])


def vertex_cover(nodes: int, edges: int, seed: int) -> Case:
    rng = random.Random(seed)
    prices: list[Clause] = [(rng.randint(1, 20), [-node]) for node in range(1, nodes + 1)]
    needs = [(HARD, rng.sample(range(1, nodes + 1), 2)) for _ in range(edges)]
    return formula(f"vertex cover/n{nodes}-e{edges}-{seed}", [*prices, *needs])


def model_rb(variables: int, seed: int) -> Case:
    """Just past the threshold, so that a few constraints must be violated."""
    csp = msgen.ModelRB(n=variables, alpha=0.8, r=2.8, p=0.3, seed=seed)
    return Case(f"Model RB/n{variables}-{seed}", csp.encode("direct", maxsat=True).write)


def graph(vertices: int, density: float, seed: int) -> Case:
    def write(sink: BinaryIO) -> None:
        rng = random.Random(seed)
        pairs = combinations(range(1, vertices + 1), 2)
        edges = [b"e %d %d\n" % pair for pair in pairs if rng.random() < density]
        sink.writelines([b"p edge %d %d\n" % (vertices, len(edges)), *edges])

    return Case(f"random/n{vertices}-d{density}-{seed}", write)


def chains(clauses: int) -> Case:
    """Chains x1 → x2 → … of hard clauses, whose first variable is wanted true and whose last false.

    Each costs 1, and its proof cites every link. So the search is trivial, and the rest grows with the file.
    """

    def write(sink: BinaryIO) -> None:
        for first in range(1, clauses // CHAIN * (CHAIN - 1), CHAIN - 1):
            last = first + CHAIN - 2
            links = [b"h -%d %d 0\n" % (variable, variable + 1) for variable in range(first, last)]
            sink.write(b"".join([b"1 %d 0\n" % first, *links, b"1 -%d 0\n" % last]))

    return Case(f"chains/{clauses}", write, Decimal(clauses // CHAIN))
