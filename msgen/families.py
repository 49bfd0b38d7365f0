"""Random k-SAT, random MaxCut and the textbook's formulas.

Weights have a generator of their own, so a seed has the same clauses whatever `max_weight` is.
"""

from collections.abc import Iterator
from math import comb

from msformats.formula import MAX_VARIABLE, Formula
from msgen.batches import cut_clauses, random_clauses, textbook_clauses
from msgen.instance import Instance, spans
from msgen.limits import MAX_CLAUSES, require, require_between, require_readable, require_seed
from msgen.randomness import Random


def ksat(k: int, variables: int, clauses: int, *, max_weight: int = 1, seed: int = 0) -> Instance:
    """Independent soft clauses of k distinct variables, with fair signs and weights from 1 to max_weight."""
    require_readable(variables, clauses, max_weight)
    require_between("k", k, 1, MAX_VARIABLE)
    require(k <= variables, f"a clause cannot hold {k} distinct variables out of {variables}")
    require_seed(seed)

    def batches() -> Iterator[Formula]:
        random = Random(seed)
        weights = random.fork()
        for span in spans(range(clauses), k):
            yield random_clauses(random, weights, k, variables, len(span), max_weight)

    command = f"ms-gen ksat -k {k} -n {variables} -m {clauses} --max-weight {max_weight} --seed {seed}"
    return Instance((command,), batches)


def maxcut(nodes: int, edges: int, *, max_weight: int = 1, seed: int = 0) -> Instance:
    """A uniform simple graph, each edge as (x ∨ y) and (¬x ∨ ¬y). The cost is the weight left uncut."""
    require_between("the number of nodes", nodes, 0, MAX_VARIABLE)
    require_between("the number of edges", edges, 0, MAX_CLAUSES // 2)
    pairs = comb(nodes, 2)
    require(edges <= pairs, f"a graph of {nodes:,} nodes has at most {pairs:,} edges, not {edges:,}")
    require_readable(nodes, 2 * edges, max_weight)
    require_seed(seed)

    def batches() -> Iterator[Formula]:
        random = Random(seed)
        weights = random.fork()
        for block in random.subset_in_blocks(pairs, edges):
            yield cut_clauses(block, weights, max_weight)

    command = f"ms-gen maxcut -n {nodes} -m {edges} --max-weight {max_weight} --seed {seed}"
    return Instance((command,), batches)


def textbook(start: int, variables: int, clauses: int, k: int) -> Instance:
    """The formula φ(start, variables, clauses, k), whose x_j is the variable j + 1.

    A clause holds each variable with a chance of k in 2 · variables, so it may be empty.
    """
    require_between("the start", start, 0, 2**64 - 1)
    require_between("the number of variables", variables, 1, MAX_VARIABLE)
    require_readable(variables, clauses)
    require_between("k", k, 0, 2 * MAX_VARIABLE)

    def batches() -> Iterator[Formula]:
        for span in spans(range(clauses), variables):
            yield textbook_clauses(start + span.start * variables, variables, len(span), k)

    return Instance((f"ms-gen textbook {start} {variables} {clauses} {k}",), batches)
