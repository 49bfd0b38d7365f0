"""The graph that every problem is turned into, and its import from networkx."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from numbers import Integral
from typing import Any, TypeVar

from msformats.problems.numbers import Number, exact_number, exact_sum
from msformats.text import Poll

POLL_INTERVAL = 1 << 16

Item = TypeVar("Item")
Edge = tuple[int, int]


@dataclass
class Graph:
    """Vertex v, counted from 1, is variable v of the formula. An edge is (smaller, larger), and no loop."""

    labels: Sequence[Hashable]
    vertex_weights: dict[int, Number] = field(default_factory=dict)
    """A vertex that is missing here weighs 1."""
    edges: dict[Edge, Number] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def vertices(self) -> range:
        return range(1, len(self.labels) + 1)

    def non_edges(self) -> Iterator[Edge]:
        stop, edges = len(self.labels) + 1, self.edges
        return ((u, v) for u in self.vertices for v in range(u + 1, stop) if (u, v) not in edges)


def polling(items: Iterable[Item], poll: Poll) -> Iterator[Item]:
    """The items, with a call of `poll` now and then."""
    remaining = iter(items)
    while batch := list(islice(remaining, POLL_INTERVAL)):
        poll()
        yield from batch


def from_networkx(source: Any, *, edge_weights: bool) -> Graph:
    """Reads the `weight` attribute of the edges or of the nodes. Parallel edges add up."""
    if source.is_directed():
        raise ValueError("the graph is directed: pass graph.to_undirected()")
    graph = Graph(list(source))
    vertex_of = {label: vertex for vertex, label in enumerate(graph.labels, 1)}
    if not edge_weights:
        for label, weight in source.nodes(data="weight", default=1):
            graph.vertex_weights[vertex_of[label]] = as_written(weight, f"the weight of node {label!r}")
    for one, other, weight in source.edges(data="weight", default=1):
        u, v = sorted((vertex_of[one], vertex_of[other]))
        if u != v:
            exact = as_written(weight, f"the weight of edge {(one, other)!r}") if edge_weights else 1
            graph.edges[u, v] = exact_sum(graph.edges[u, v], exact) if (u, v) in graph.edges else exact
    return graph


def as_written(weight: object, meaning: str) -> int | Decimal:
    """A float counts as the decimal that it prints as, so 0.1 is a tenth."""
    return exact_number(str(int(weight) if isinstance(weight, Integral) else weight), meaning)
