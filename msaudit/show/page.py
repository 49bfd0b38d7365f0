"""One HTML page with the summary, the plot and the derivation. It has no script and loads nothing."""

from xml.etree.ElementTree import Element, tostring

from msaudit.show import summary
from msaudit.show.derivation import derivation
from msaudit.show.drawing import draw_derivation
from msaudit.show.markup import INK, MUTED, SANS, add
from msaudit.show.plot import plot_bounds
from msaudit.show.story import Story

POLICY = "default-src 'none'; style-src 'unsafe-inline'"
STYLE = f"""
body {{ font: 15px/1.5 {SANS}; color: {INK}; background: #f6f8fa; max-width: 1120px; margin: auto;
  padding: 24px 16px; overflow-wrap: anywhere; }}
h1 {{ font-size: 26px; line-height: 1.25; margin: 0; color: #17692f; }}
h1.rejected {{ color: #b42318; }}
h2 {{ font-size: 16px; margin: 0 0 8px; }}
p {{ color: {MUTED}; margin: 4px 0; }}
main {{ display: flex; flex-wrap: wrap; gap: 16px; margin-top: 20px; }}
section {{ flex: 1 1 auto; min-width: 0; padding: 16px 20px; background: #fff; border: 1px solid #d8dee4;
  border-radius: 8px; overflow-x: auto; }}
section.figure {{ flex-basis: 100%; }}
svg {{ display: block; margin: auto; }}
.fitted svg {{ width: 100%; min-width: 640px; height: auto; }}
.scrolled {{ overflow: auto; max-height: 90vh; }}
.node:hover rect {{ stroke: {INK}; }}
table {{ border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; white-space: nowrap; }}
th {{ color: {MUTED}; font-weight: normal; font-size: 13px; }}
th, td {{ text-align: left; padding: 3px 8px; }}
td {{ border-top: 1px solid #eaeef2; }}
td:nth-child(4) {{ color: {MUTED}; }}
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
    for table in summary.tables(story):
        _add_table(_add_section(main, table.title, "table"), table)
    _add_bounds(_add_section(main, "How the bounds moved", "figure"), story)
    _add_derivation(_add_section(main, "Derivation", "figure"), story)
    return f"<!DOCTYPE html>\n{tostring(page, encoding='unicode', method='html')}\n"


def _add_section(main: Element, title: str, kind: str) -> Element:
    section = add(main, "section", class_=kind)
    add(section, "h2", title)
    return section


def _add_table(section: Element, table: summary.Table) -> None:
    grid = add(section, "table")
    for tag, cells in [("th", table.heading), *(("td", row) for row in table.rows)]:
        row = add(grid, "tr")
        for cell, numeric in zip(cells, table.numeric, strict=True):
            add(row, tag, cell, class_="number" if numeric else "text")


def _add_bounds(section: Element, story: Story) -> None:
    if story.deepest:
        add(section, "p", "A bound inside a branch holds only under its assumptions, and is not shown.")
    add(section, "div", class_="fitted").append(plot_bounds(story))


def _add_derivation(section: Element, story: Story) -> None:
    graph = derivation(story)
    if not graph:
        add(section, "p", "No step derives a clause." if story.small else "The steps are too large to draw.")
        return
    extent = "" if story.small else f"The first {story.opening_steps:,} of {story.steps:,} steps. "
    add(section, "p", f"{extent}Point at a step for its line, or at a clause for its weight.")
    add(section, "div", class_="scrolled").append(draw_derivation(graph))
