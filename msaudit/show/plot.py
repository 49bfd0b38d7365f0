"""The bounds against the steps, as SVG."""

from dataclasses import dataclass
from math import inf
from xml.etree.ElementTree import Element

from msaudit.show.markup import MUTED, add, canvas
from msaudit.show.notation import number
from msaudit.show.story import Story

WIDTH, HEIGHT = 800, 340
TOP, BOTTOM = 24, HEIGHT - 48
LOWER_COLOUR, UPPER_COLOUR, GRID_COLOUR = "#c2620a", "#2563a8", "#e4e7eb"
DIGIT_WIDTH = 7.5
HEADROOM = 2
"""The axis ends at so many times the last cost, so that a poor first model does not flatten the rest."""


@dataclass(frozen=True)
class _Frame:
    steps: int
    ceiling: int
    left: float
    right: float

    def x(self, step: int) -> float:
        return self.left + (self.right - self.left) * step / self.steps

    def y(self, cost: int | float) -> float:
        """What is off the scale lies just above it."""
        return TOP - 12 if cost > self.ceiling else BOTTOM - (BOTTOM - TOP) * cost / self.ceiling


def plot_bounds(story: Story) -> Element:
    points = story.history.points()
    last = points[-1]
    highest = max(int(cost) for point in points for cost in (0, point.lower, point.upper) if cost != inf)
    costs = _ticks(int(min(highest, HEADROOM * last.upper or highest)), cover=True)
    value, sides = story.result.value, ("upper", "lower") if story.maximises else ("lower", "upper")
    lower_label, upper_label = (
        f"{side} {number(value(cost))}" for side, cost in zip(sides, last[1:], strict=True)
    )
    labels = {cost: number(value(cost)) for cost in costs}
    frame = _Frame(
        steps=max(story.steps, 1),
        ceiling=costs[-1],
        left=36 + DIGIT_WIDTH * max(map(len, labels.values())),
        right=WIDTH - 24 - DIGIT_WIDTH * max(len(lower_label), len(upper_label)),
    )
    svg = canvas(WIDTH, HEIGHT, "The lower and upper bounds after each step")
    _draw_axes(svg, frame, labels, "cost" if (value(0), value(1)) == (0, 1) else "value")
    lower_y = frame.y(last.lower)
    _draw_stairs(svg, frame, [(point.step, point.lower) for point in points], LOWER_COLOUR)
    add(svg, "text", lower_label, x=frame.right + 10, y=lower_y + 12, fill=LOWER_COLOUR, font_weight=600)
    if models := [(point.step, point.upper) for point in points if point.upper != inf]:
        _draw_stairs(svg, frame, models, UPPER_COLOUR)
        upper_y = frame.y(last.upper)
        add(svg, "text", upper_label, x=frame.right + 10, y=upper_y - 3, fill=UPPER_COLOUR, font_weight=600)
    return svg


def _ticks(highest: int, cover: bool) -> range:
    """Round numbers from 0, about five. The last is at least `highest` if they must cover it."""
    highest = max(highest, 1)
    power = 10 ** (len(str(max(highest // 6, 1))) - 1)
    stride = next(factor * power for factor in (1, 2, 5, 10) if 6 * factor * power >= highest or factor == 10)
    return range(0, highest + (stride if cover else 1), stride)


def _draw_axes(svg: Element, frame: _Frame, labels: dict[int, str], quantity: str) -> None:
    axes = add(svg, "g", fill=MUTED, text_anchor="middle")
    for cost, label in labels.items():
        y = frame.y(cost)
        add(axes, "line", x1=frame.left, x2=frame.right, y1=y, y2=y, stroke=GRID_COLOUR if cost else MUTED)
        add(axes, "text", label, x=frame.left - 8, y=y + 4, text_anchor="end")
    for step in _ticks(frame.steps, cover=False):
        x = frame.x(step)
        add(axes, "line", x1=x, x2=x, y1=BOTTOM, y2=BOTTOM + 4, stroke=MUTED)
        add(axes, "text", number(step), x=x, y=BOTTOM + 18)
    add(axes, "text", "steps", x=(frame.left + frame.right) / 2, y=HEIGHT - 10)
    add(axes, "text", quantity, transform=f"translate(16 {(TOP + BOTTOM) // 2}) rotate(-90)")


def _draw_stairs(svg: Element, frame: _Frame, stairs: list[tuple[int, int | float]], colour: str) -> None:
    # A bound that starts off the scale comes in from above, at the step where it enters.
    start = max((index for index, (_, cost) in enumerate(stairs[:-1]) if cost > frame.ceiling), default=-1)
    step, cost = stairs[start + 1]
    path = f"M{frame.x(step):.1f} {frame.y(inf if start >= 0 else cost):.1f}"
    path += "".join(f"H{frame.x(step):.1f}V{frame.y(cost):.1f}" for step, cost in stairs[start + 1 :])
    add(svg, "path", d=f"{path}H{frame.right:.1f}", fill="none", stroke=colour, stroke_width=2)
    add(svg, "circle", cx=frame.right, cy=frame.y(stairs[-1][1]), r=4, fill=colour)
