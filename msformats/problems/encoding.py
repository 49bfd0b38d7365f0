"""Graph problems as formulas, and their models as answers. Vertex v is variable v, true when chosen."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from msformats.formula import HARD, Formula
from msformats.problems.graph import Edge, Graph, polling
from msformats.problems.numbers import MAX_TOTAL, MAX_WEIGHT, scale, unscale
from msformats.text import Poll

MAX_CLAUSES = 500_000_000


@dataclass(frozen=True)
class Answer:
    """The weight, cut or revenue, and the vertices or bids that give it. For a cut they are one side."""

    value: int | Decimal
    chosen: tuple[Hashable, ...]

    def lines(self) -> list[str]:
        return [f"c value {Decimal(self.value):f}", " ".join(["c chosen", *map(str, self.chosen)])]


@dataclass(frozen=True)
class Encoding:
    """A problem's formula, with what it takes to read a model in the problem's own terms."""

    formula: Formula
    warnings: tuple[str, ...]
    _labels: Sequence[Hashable] = field(repr=False)
    _places: int = field(repr=False)
    _weigh: Callable[[set[int]], int] = field(repr=False)

    def decode(self, model: str) -> Answer:
        """`model` has a 0 or 1 for each variable of the formula."""
        chosen = [vertex for vertex, bit in enumerate(model[: len(self._labels)], 1) if bit == "1"]
        value = unscale(self._weigh(set(chosen)), self._places)
        return Answer(value, tuple(self._labels[vertex - 1] for vertex in chosen))


def clique(graph: Graph, minsat: bool, poll: Poll) -> Encoding:
    vertices = len(graph.labels)
    clauses = vertices * (vertices + 1) // 2 - len(graph.edges)
    if clauses > MAX_CLAUSES:
        raise ValueError(f"the formula would have {clauses:,} clauses, over the limit of {MAX_CLAUSES:,}")
    return heaviest_set(graph, polling(graph.non_edges(), poll), minsat)


def independent_set(graph: Graph, minsat: bool, poll: Poll) -> Encoding:
    return heaviest_set(graph, polling(sorted(graph.edges), poll), minsat)


def heaviest_set(graph: Graph, conflicts: Iterable[Edge], minsat: bool) -> Encoding:
    """A soft unit for each vertex, then a hard clause for each conflict. The cost is the weight left out."""
    weights, places = scale([graph.vertex_weights.get(vertex, 1) for vertex in graph.vertices])
    refuse_overflow(weights, places, copies=1)
    formula = Formula()
    for vertex, weight in enumerate(weights, 1):
        formula.add(abs(weight), (vertex if minsat == (weight < 0) else -vertex,))
    for u, v in conflicts:
        formula.add(HARD, (-u, -v))

    def weigh(chosen: set[int]) -> int:
        return sum(weights[vertex - 1] for vertex in chosen)

    return Encoding(formula, tuple(graph.warnings), graph.labels, places, weigh)


def maxcut(graph: Graph, minsat: bool, poll: Poll) -> Encoding:
    """Two soft clauses for each edge, which together cost its weight more when it is not cut."""
    edges = sorted(graph.edges)
    weights, places = scale([graph.edges[edge] for edge in edges])
    refuse_overflow(weights, places, copies=2)
    formula = Formula()
    for (u, v), weight in polling(zip(edges, weights, strict=True), poll):
        other = v if minsat == (weight < 0) else -v
        formula.add(abs(weight), (u, other))
        formula.add(abs(weight), (-u, -other))

    def weigh(side: set[int]) -> int:
        return sum(
            weight for (u, v), weight in zip(edges, weights, strict=True) if (u in side) != (v in side)
        )

    return Encoding(formula, tuple(graph.warnings), graph.labels, places, weigh)


def refuse_overflow(weights: list[int], places: int, copies: int) -> None:
    if max(map(abs, weights), default=0) > MAX_WEIGHT or copies * sum(map(abs, weights)) > MAX_TOTAL:
        cause = f"with {places} decimal places the weights" if places else "the weights"
        raise ValueError(f"{cause} do not fit in 64 bits: round them to fewer digits")
