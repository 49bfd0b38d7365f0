"""One HTML page with the summary, the plot and the derivation. It has no script and loads nothing."""

from xml.etree.ElementTree import Element, tostring

from msaudit.show import summary
from msaudit.show.derivation import derivation
from msaudit.show.drawing import draw_derivation
from msaudit.show.markup import INK, MUTED, SANS, add
from msaudit.show.plot import plot_bounds
from msaudit.show.story import Story

SMALLEST_SCALE = 0.75
POLICY = "default-src 'none'; style-src 'unsafe-inline'"
STYLE = f"""
body {{ font: 15px/1.5 {SANS}; color: {INK}; background: #f6f8fa; max-width: 1120px; margin: auto;
  padding: 24px 16px; overflow-wrap: anywhere; }}
h1 {{ font-size: 26px; line-height: 1.25; margin: 0; color: #17692f; }}
h1.rejected {{ color: #b42318; }}
h2 {{ font-size: 16px; margin: 0 0 8px; }}
p {{ color: {MUTED}; margin: 4px 0; }}
.row {{ display: flex; flex-wrap: wrap; gap: 16px; margin: 16px 0; }}
section {{ flex: 1 1 auto; min-width: 0; padding: 16px 20px; background: #fff; border: 1px solid #d8dee4;
  border-radius: 8px; overflow-x: auto; }}
section.plot {{ flex: 9 1 560px; }}
section.table {{ max-height: 480px; overflow-y: auto; }}
svg {{ display: block; margin: auto; max-width: 100%; height: auto; }}
.node:hover rect {{ stroke: {INK}; }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }}
th {{ color: {MUTED}; font-weight: normal; font-size: 13px; }}
th, td {{ text-align: left; padding: 3px 10px; }}
td {{ border-top: 1px solid #eaeef2; }}
td:nth-child(4) {{ color: {MUTED}; }}
td.bar {{ width: 100%; }}
td.bar div {{ height: 10px; min-width: 1px; background: #8fb4de; }}
.number {{ text-align: right; }}
"""


def as_html(story: Story) -> str:
    page = Element("html", lang="en")
    head = add(page, "head")
    add(head, "meta", charset="utf-8")
    add(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
    add(head, "meta", http_equiv="Content-Security-Policy", content=POLICY)
    add(head, "title", summary.printable(story.certificate))
    add(head, "style", STYLE)
    body = add(page, "body")
    add(body, "h1", summary.verdict(story), class_=story.result.status.value)
    for sentence in summary.introduction(story):
        add(body, "p", sentence)
    main = add(body, "main")
    *counts, bounds = summary.tables(story)
    top, middle = add(main, "div", class_="row"), add(main, "div", class_="row")
    for table in counts:
        _add_table(top, table)
    _add_bounds(_add_section(middle, "How the bounds moved", "plot"), story)
    _add_table(middle, bounds)
    _add_derivation(_add_section(main, "Derivation", "derivation"), story)
    return f"<!DOCTYPE html>\n{tostring(page, encoding='unicode', method='html')}\n"


def _add_section(parent: Element, title: str, kind: str) -> Element:
    section = add(parent, "section", class_=kind)
    add(section, "h2", title)
    return section


def _add_table(parent: Element, table: summary.Table) -> None:
    grid = add(_add_section(parent, table.title, "table"), "table")
    for tag, cells in [("th", table.heading), *(("td", row) for row in table.rows)]:
        row = add(grid, "tr")
        for cell, numeric in zip(cells, table.numeric, strict=True):
            add(row, tag, cell, class_="number" if numeric else "text")
    for row, share in zip(grid[1:], table.shares, strict=False):
        add(add(row, "td", class_="bar"), "div", style=f"width: {share:.1%}")


def _add_bounds(section: Element, story: Story) -> None:
    if story.deepest:
        add(section, "p", "A bound inside a branch holds only under its assumptions, and is not shown.")
    _add_picture(section, plot_bounds(story))


def _add_derivation(section: Element, story: Story) -> None:
    graph = derivation(story)
    if not graph:
        add(section, "p", "No step derives a clause." if story.small else "The steps are too large to draw.")
        return
    extent = "" if story.small else f"The first {story.opening_steps:,} of {story.steps:,} steps. "
    add(section, "p", f"{extent}Point at a step for its line, or at a clause for its weight.")
    _add_picture(section, draw_derivation(graph))


def _add_picture(section: Element, svg: Element) -> None:
    """It shrinks to fit while its text can be read, and then scrolls."""
    svg.set("style", f"min-width: {SMALLEST_SCALE * float(svg.attrib['width']):.0f}px")
    add(section, "div", style="overflow-x: auto").append(svg)
