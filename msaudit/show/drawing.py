"""The derivation as SVG."""

from itertools import pairwise
from xml.etree.ElementTree import Element

import networkx as nx

from msaudit.show.derivation import PAINT, Box, Kind
from msaudit.show.layout import Point, lay_out
from msaudit.show.markup import MONOSPACE, MUTED, add, canvas

FONT_SIZE = 13
LETTER_WIDTH = 0.61 * FONT_SIZE
PADDING = 9
HEIGHT = 24
MARGIN = 16
LEGEND_HEIGHT = 36
EDGE_COLOUR = "#7d8790"
LEGEND = {
    Kind.GIVEN: "of the instance",
    Kind.DERIVED: "derived",
    Kind.UNUSED: "not cited again",
    Kind.EMPTY: "raises the lower bound",
}


def draw_derivation(graph: nx.DiGraph) -> Element:
    boxes: dict[int, Box] = dict(graph.nodes(data="box"))
    layout = lay_out(graph, {node: _width(box) for node, box in boxes.items()})
    legend, legend_width = _legend(list(boxes.values()))
    width = max(layout.width, legend_width) + 2 * MARGIN
    svg = canvas(width, layout.height + LEGEND_HEIGHT, "The derivation, as a graph of clauses")
    arrow = add(add(svg, "defs"), "marker", id="arrow", markerWidth=6, markerHeight=6, refX=5, refY=3)
    add(arrow, "path", d="M0 0L6 3L0 6z", fill=EDGE_COLOUR)
    arrow.set("orient", "auto")
    picture = add(svg, "g", transform=f"translate({(width - layout.width) / 2:.0f} 0)")
    edges = add(picture, "g", fill="none", stroke=EDGE_COLOUR)
    for (source, target), waypoints in layout.waypoints.items():
        route = _route([layout.centres[source], *waypoints, layout.centres[target]])
        path = add(edges, "path", d=route)
        if boxes[target].kind != Kind.STEP:
            path.set("marker-end", "url(#arrow)")
    nodes = add(picture, "g", font_family=MONOSPACE, font_size=FONT_SIZE, text_anchor="middle")
    for node, box in boxes.items():
        _draw_box(add(nodes, "g", class_=f"node {box.kind}"), box, layout.centres[node])
    legend.set("transform", f"translate({(width - legend_width) / 2:.0f} {layout.height + 8:.0f})")
    svg.append(legend)
    return svg


def _width(box: Box) -> float:
    return LETTER_WIDTH * len(f"{box.label} {box.aside}".rstrip()) + 2 * PADDING


def _route(centres: list[Point]) -> str:
    """Straight through each row and curved between rows, so that an edge never runs through a box."""
    x, y = centres[0]
    path = f"M{x:.1f} {y:.1f}"
    for (x0, y0), (x1, y1) in pairwise(centres):
        leave, enter, middle = y0 + HEIGHT / 2, y1 - HEIGHT / 2, (y0 + y1) / 2
        path += f"V{leave:.1f}C{x0:.1f} {middle:.1f} {x1:.1f} {middle - 6:.1f} {x1:.1f} {enter:.1f}"
    return path


def _draw_box(group: Element, box: Box, centre: Point) -> None:
    (x, y), width = centre, _width(box)
    add(group, "title", box.detail)
    _draw_frame(group, box, x - width / 2, y - HEIGHT / 2, width, HEIGHT)
    label = add(group, "text", box.label, x=x, y=y + 0.35 * FONT_SIZE)
    if box.kind in (Kind.STEP, Kind.UNUSED):
        label.set("fill", MUTED)
    if box.aside:
        add(label, "tspan", f" {box.aside}", fill=MUTED)


def _draw_frame(group: Element, box: Box, x: float, y: float, width: float, height: float) -> None:
    fill, outline = PAINT[box.kind]
    frame = add(group, "rect", x=x, y=y, width=width, height=height, fill=fill, stroke=outline)
    frame.set("rx", "12" if box.kind == Kind.STEP else "3")
    if box.hard:
        frame.set("stroke-width", "2.5")
    if box.kind == Kind.UNUSED:
        frame.set("stroke-dasharray", "4 3")


def _legend(boxes: list[Box]) -> tuple[Element, float]:
    """Only the kinds that occur."""
    samples = [Box(kind, text) for kind, text in LEGEND.items() if any(box.kind == kind for box in boxes)]
    if any(box.hard for box in boxes):
        samples.append(Box(Kind.DERIVED, "hard", hard=True))
    legend, x = Element("g", fill=MUTED), 0.0
    for sample in samples:
        _draw_frame(legend, sample, x, 0, 18, 12)
        add(legend, "text", sample.label, x=x + 24, y=10)
        x += 44 + 6.2 * len(sample.label)
    return legend, x - 14 if samples else 0
