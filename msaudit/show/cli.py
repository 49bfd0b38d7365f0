"""`ms-show`: the summary on standard output, and a picture if asked for."""

import os

import click

from msaudit.show.notation import counted
from msaudit.show.story import Story
from msaudit.show.summary import as_text
from mscommand.frame import command
from mscommand.terminal import emit, progress, say
from msformats.output import refuse_overwriting, replacing

EXAMPLE = """\
ms-show instance.wcnf proof.cert
ms-show instance.wcnf proof.cert -o proof.html"""
FORMATS = (".html", ".svg", ".dot")


@command("ms-show", example=EXAMPLE)
@click.argument("instance")
@click.argument("certificate")
@click.option("--minsat", is_flag=True, help="The cost is the weight of the satisfied soft clauses.")
@click.option("-o", "--output", metavar="FILE", help="Also draw it, as FILE.html, FILE.svg or FILE.dot.")
def main(instance: str, certificate: str, minsat: bool, output: str | None, quiet: bool) -> int:
    """Check CERTIFICATE against INSTANCE and explain it: its steps, its refutations and its bounds.

    A picture has the derivation of a small certificate or the bounds of a large one. A page has both.

    Exit 0: the certificate is accepted. 1: it is rejected. 2: bad usage or input.
    """
    story = Story(instance, certificate)
    if output is None:
        _tell(story, minsat)
    else:
        suffix = os.path.splitext(output)[1].lower()
        if suffix not in FORMATS:
            raise click.BadParameter("the name must end in .html, .svg or .dot.", param_hint="-o")
        refuse_overwriting(output, instance, certificate)
        with replacing(output) as sink:
            _tell(story, minsat)
            sink.write(_picture(story, suffix).encode())
    return 1 if story.rejected else 0


def _tell(story: Story, minsat: bool) -> None:
    with progress(lambda: counted(story.steps, "step")):
        story.replay(minsat)
    emit(as_text(story))


def _picture(story: Story, suffix: str) -> str:
    # These bring in networkx, which takes longer than most summaries.
    from msaudit.show import derivation, drawing, markup, page, plot

    if suffix == ".html":
        return page.as_html(story)
    graph = derivation.derivation(story)
    if suffix == ".svg":
        return markup.as_svg(
            drawing.draw_derivation(graph) if story.small and graph else plot.plot_bounds(story)
        )
    if not story.small:
        say(f"ms-show: the graph has only the first {story.opening_steps:,} of {story.steps:,} steps")
    return derivation.as_dot(graph)
