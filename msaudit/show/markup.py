"""SVG and HTML are built as trees, never as strings, so that text from a file cannot become markup."""

from xml.etree.ElementTree import Element, SubElement, tostring

INK, MUTED = "#1c2128", "#59636e"
SANS = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"
MONOSPACE = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace"


def add(parent: Element, tag: str, text: str | None = None, **attributes: str | float) -> Element:
    """`font_size` is written `font-size`, and `class_` is written `class`."""
    written = {
        name.rstrip("_").replace("_", "-"): value if isinstance(value, str) else f"{round(value, 1):g}"
        for name, value in attributes.items()
    }
    child = SubElement(parent, tag, written)
    child.text = text
    return child


def canvas(width: float, height: float, title: str) -> Element:
    size = {"width": f"{width:.0f}", "height": f"{height:.0f}", "viewBox": f"0 0 {width:.0f} {height:.0f}"}
    look = {"font-family": SANS, "font-size": "12", "fill": INK, "role": "img", "aria-label": title}
    svg = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **size, **look})
    add(svg, "rect", width="100%", height="100%", fill="#ffffff")
    return svg


def as_svg(svg: Element) -> str:
    for child in svg:
        child.tail = "\n"
    return tostring(svg, encoding="unicode") + "\n"
