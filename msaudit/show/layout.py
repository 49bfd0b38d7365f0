"""Places an acyclic graph in rows, after Sugiyama, Tagawa and Toda (1981), so that no Graphviz is needed.

Nodes get rows that fit the page, an edge gets a waypoint in each row that it crosses, sweeps order
the rows to avoid crossings, and more sweeps pull each node towards its neighbours. Separate parts are packed
side by side.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from itertools import accumulate, combinations, pairwise
from math import inf
from statistics import fmean

import networkx as nx

ROW_HEIGHT = 52
GAP = 14
PART_GAP = 36
PAGE_WIDTH = 1040
SWEEPS = 12
ROW_BUDGETS = (inf, *(PAGE_WIDTH * tenths / 10 for tenths in range(9, 3, -1)))
"""What the boxes of one row may take, tried in turn until they fit the page with the edges between them."""

Point = tuple[float, float]


@dataclass
class Layout:
    width: float = 0
    height: float = 0
    centres: dict[int, Point] = field(default_factory=dict)
    waypoints: dict[tuple[int, int], list[Point]] = field(default_factory=dict)


def lay_out(graph: nx.DiGraph, widths: Mapping[int, float]) -> Layout:
    layout = Layout()
    left = top = 0.0
    for nodes in sorted(nx.weakly_connected_components(graph), key=min):
        part = _Part(graph.subgraph(nodes), widths)
        if left and left + part.width > PAGE_WIDTH:
            left, top = 0, layout.height + PART_GAP / 2
        places = {
            node: (left + part.x[node], top + (depth + 0.5) * ROW_HEIGHT)
            for depth, row in enumerate(part.rows)
            for node in row
        }
        layout.centres |= {node: places[node] for node in nodes}
        layout.waypoints |= {edge: [places[stop] for stop in stops] for edge, stops in part.stops.items()}
        layout.width = max(layout.width, left + part.width)
        layout.height = max(layout.height, top + len(part.rows) * ROW_HEIGHT)
        left += part.width + PART_GAP
    return layout


def _depths(graph: nx.DiGraph, widths: Mapping[int, float], budget: float) -> dict[int, int]:
    """The row of each node: the highest with room for it. A given clause waits above its first use."""
    depths: dict[int, int] = {}
    taken: defaultdict[int, float] = defaultdict(float)

    def settle(node: int, depth: int) -> None:
        while taken[depth] and taken[depth] + widths[node] > budget:
            depth += 1
        depths[node] = depth
        taken[depth] += widths[node] + GAP

    for node in nx.lexicographical_topological_sort(graph):
        if graph.in_degree(node):
            derived = [depths[source] for source in graph.pred[node] if graph.in_degree(source)]
            for given in sorted(graph.pred[node].keys() - depths.keys()):
                settle(given, max(derived, default=0))
            settle(node, 1 + max(depths[source] for source in graph.pred[node]))
    return {node: depths.get(node, 0) for node in graph}


class _Part:
    """A connected graph, laid out. In `links` every edge joins neighbouring rows."""

    def __init__(self, graph: nx.DiGraph, widths: Mapping[int, float]) -> None:
        for budget in ROW_BUDGETS:
            self._fill_rows(graph, widths, _depths(graph, widths, budget))
            if all(sum(self.widths[node] + GAP for node in row) <= PAGE_WIDTH + GAP for row in self.rows):
                break
        self._untangle()
        self._straighten()
        edge = min(x - self.widths[node] / 2 for node, x in self.x.items())
        self.x: dict[Hashable, float] = {node: x - edge for node, x in self.x.items()}
        self.width = max(x + self.widths[node] / 2 for node, x in self.x.items())

    def _fill_rows(self, graph: nx.DiGraph, widths: Mapping[int, float], depths: dict[int, int]) -> None:
        self.rows: list[list[Hashable]] = [[] for _ in range(max(depths.values()) + 1)]
        self.stops: dict[tuple[int, int], list[Hashable]] = {}
        self.links = nx.DiGraph()
        self.widths: dict[Hashable, float] = {}
        self.x = {}
        for node in sorted(graph):
            self._put(node, depths[node], widths[node])
        for source, target in sorted(graph.edges):
            crossed = range(depths[source] + 1, depths[target])
            # The edges out of one clause share their waypoints, and so run as one line until they part.
            stops = self.stops[source, target] = [self._put((source, depth), depth, 0) for depth in crossed]
            nx.add_path(self.links, [source, *stops, target])

    def _put(self, node: Hashable, depth: int, width: float) -> Hashable:
        if node not in self.links:
            self.links.add_node(node)
            self.rows[depth].append(node)
            self.widths[node], self.x[node] = width, len(self.rows[depth])
        return node

    def _untangle(self) -> None:
        orders = []
        for _ in range(SWEEPS):
            for rows, neighbours in ((self.rows, self.links.pred), (self.rows[::-1], self.links.succ)):
                for row in rows:
                    wishes = {node: self._middle(node, [*neighbours[node]]) for node in row}
                    row.sort(key=wishes.__getitem__)
                    self._place(row, wishes)
                orders.append((self._crossings(), [list(row) for row in self.rows], dict(self.x)))
        _, self.rows, self.x = min(orders, key=lambda order: order[0])

    def _straighten(self) -> None:
        for row in (self.rows + self.rows[::-1]) * SWEEPS:
            self._place(
                row, {node: self._middle(node, [*nx.all_neighbors(self.links, node)]) for node in row}
            )

    def _middle(self, node: Hashable, neighbours: list[Hashable]) -> float:
        return fmean([self.x[other] for other in neighbours or [node]])

    def _crossings(self) -> int:
        return sum(
            (self.x[a] - self.x[c]) * (self.x[b] - self.x[d]) < 0
            for row in self.rows
            for (a, b), (c, d) in combinations(self.links.out_edges(row), 2)
        )

    def _place(self, row: list[Hashable], wishes: Mapping[Hashable, float]) -> None:
        """As near to the wishes as order, widths and the page allow: nodes that collide move as a block."""
        steps = ((self.widths[a] + self.widths[b]) / 2 + GAP for a, b in pairwise(row))
        offsets = list(accumulate(steps, initial=0.0))
        blocks: list[list[float]] = []
        for node, offset in zip(row, offsets, strict=True):
            block = [wishes[node] - offset]
            while blocks and fmean(blocks[-1]) > fmean(block):
                block += blocks.pop()
            blocks.append(block)
        shifts = [shift for block in blocks for shift in [fmean(block)] * len(block)]
        page = max(PAGE_WIDTH, offsets[-1] + (self.widths[row[0]] + self.widths[row[-1]]) / 2)
        leftmost, rightmost = (
            (self.widths[row[0]] - page) / 2,
            (page - self.widths[row[-1]]) / 2 - offsets[-1],
        )
        for node, offset, shift in zip(row, offsets, shifts, strict=True):
            self.x[node] = offset + min(max(shift, leftmost), rightmost)
