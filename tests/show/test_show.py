import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from itertools import combinations, pairwise
from math import inf
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from msaudit.show.derivation import Kind, derivation
from msaudit.show.drawing import draw_derivation
from msaudit.show.page import as_html
from msaudit.show.story import CLASSES, HISTORY_POINTS, History, Story
from msaudit.show.summary import as_text
from msbuilder import maxres
from solvers import cores, maxsatz
from tests.support import random_clauses, run_logged, wcnf_text

ROOT = Path(__file__).resolve().parents[2]
SVG = "{http://www.w3.org/2000/svg}"
INSTANCE = "2 1 2 0\n1 -1 0\n1 -2 0\n1 3 0\n1 -3 0\n"
CLASSIC = """c refutation 1: read-once
t msres < 1 1 2 | 1 -1 >
t msres < 1 2 | 1 -2 >
c refutation 2: tree-like regular
t msres < 1 3 | 1 -3 >
o 2
v 100
"""
BRANCHING = """p mscert 1 max
t model 100
t assume 1 0
t false 2 0
t core 1 4 5 0
t end 6
t unit 6 0
t core 1 1 3 0
t core 1 4 5 0
s OPTIMUM FOUND
o 2
v 100
"""


def show(folder, certificate, *flags, instance=INSTANCE, name="a.cert"):
    (folder / "a.wcnf").write_text(instance)
    (folder / name).write_text(certificate)
    command = [sys.executable, "-c", "from msaudit.show.cli import main; main()", "a.wcnf", name, *flags]
    # With no PATH, nothing can come from Graphviz.
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, env={"PATH": ""})


def story_of(folder, certificate, instance=INSTANCE):
    (folder / "a.wcnf").write_text(instance)
    (folder / "a.cert").write_text(certificate)
    story = Story(str(folder / "a.wcnf"), str(folder / "a.cert"))
    story.replay(minsat=False)
    return story


def steps_of(graph):
    """Each step as the labels of its premises, itself and its conclusions."""

    def labels(nodes):
        return sorted(graph.nodes[node]["box"].label for node in nodes)

    return [
        (labels(graph.pred[node]), box.label, labels(graph.succ[node]))
        for node, box in graph.nodes(data="box")
        if box.kind == Kind.STEP
    ]


def test_the_summary_has_rules_classes_and_bounds(tmp_path):
    shown = show(tmp_path, CLASSIC)
    lines = [" ".join(line.split()) for line in shown.stdout.splitlines()]
    assert (shown.returncode, shown.stderr, lines[0]) == (0, "", "Verified: the optimum is 2.")
    for start in ["msres 3 100.0%", "read-once 1 50.0%", "tree-like regular 1 50.0%"]:
        assert any(line.startswith(start) for line in lines)
    assert lines[-3:] == ["0 0 inf", "2 1 inf", "3 2 2"]


def lines_of(story):
    return [" ".join(line.split()) for line in as_text(story).splitlines()]


def test_the_falsified_clauses_are_listed_by_line(tmp_path):
    lines = lines_of(story_of(tmp_path, CLASSIC, "c a comment\n\n" + INSTANCE))
    start = lines.index("Soft clauses that the optimum falsifies")
    assert lines[start + 2 : start + 5] == ["4 1 -1", "6 1 3", ""]
    lines = lines_of(story_of(tmp_path, "s SATISFIABLE\no 206\nv 0\n", "2 1 0\n" * 103))
    assert {"Soft clauses that the model falsifies", "100 2 1", "6 in 3 further clauses"} <= set(lines)


def test_inequalities_are_drawn_and_opb_is_told_in_its_own_terms(tmp_path):
    knapsack = ROOT / "certificates/constraints/knapsack"
    story = story_of(tmp_path, *(knapsack.with_suffix(kind).read_text() for kind in (".cert", ".opb")))
    assert steps_of(derivation(story))[1] == (
        ["4·¬x1 + 3·¬x2 + 2·¬x3 ≥ 4", "6·x1 + 4·x2 + 3·x3 ≥ 8"],
        "sum",
        ["¬x2 ≥ 2"],
    )
    lines = lines_of(story)
    assert (lines[0], lines[-3:]) == ("Verified: the optimum is 7.", ["0 -inf 13", "1 7 13", "4 7 7"])


def test_a_cutoff_is_no_upper_bound():
    story = Story(*(str(ROOT / f"certificates/linear/cutoff.{kind}") for kind in ("wcnf", "cert")))
    story.replay(minsat=False)
    assert story.history.points() == [(0, 0, inf), (6, 2, 4)]


def test_a_classic_derivation(tmp_path):
    assert steps_of(derivation(story_of(tmp_path, CLASSIC))) == [
        (["x1 ∨ x2", "¬x1"], "msres", ["x2", "¬x1 ∨ ¬x2"]),
        (["x2", "¬x2"], "msres", ["□"]),
        (["x3", "¬x3"], "msres", ["□"]),
    ]


def test_a_pooled_premise_comes_from_each_clause_that_pays(tmp_path):
    certificate = "t msres < 1 1 2 | 1 -1 >\nt msres < 2 2 | 2 -2 >\no 2\nv 01\n"
    graph = derivation(story_of(tmp_path, certificate, "1 1 2 0\n1 -1 0\n1 2 0\n2 -2 0\n"))
    assert steps_of(graph)[1] == (["x2", "x2", "¬x2"], "msres", ["□"])


def test_a_branch_ends_on_its_assumption_and_its_empty_clauses(tmp_path):
    story = story_of(tmp_path, BRANCHING)
    assert (["assume x1", "□", "□"], "end", ["¬x1"]) in steps_of(derivation(story))
    assert story.history.points() == [(0, 0, inf), (1, 0, 2), (7, 1, 2), (8, 2, 2)]


def test_a_fold_inside_a_branch_is_undone_after_it(tmp_path):
    certificate = (
        "p mscert 1 max\nt model 0\nt assume 1 0\nt fold 1 2\nt false 3 0\nt end 4\nt core 1 1 3 0\n"
    )
    story = story_of(tmp_path, certificate + "s SATISFIABLE\no 2\nv 0\n", "1 1 0\n1 1 0\n2 -1 0\n")
    graph = derivation(story)
    (core,) = (node for node, box in graph.nodes(data="box") if box.label == "core")
    assert [graph.nodes[node]["box"].kind for node in graph.pred[core]] == [Kind.GIVEN, Kind.GIVEN]


def test_a_rejected_certificate_is_shown_up_to_its_fault(tmp_path):
    shown = show(tmp_path, CLASSIC.replace("1 3 |", "5 3 |"), "-o", "a.html")
    assert shown.returncode == 1
    assert shown.stdout.startswith("Not verified.\na.cert:5: ")
    assert "the 2 steps before the fault" in shown.stdout
    assert "Verified" not in (tmp_path / "a.html").read_text()


@pytest.mark.parametrize(
    ("instance", "flags", "complaint"),
    [
        ("1 x 0\n", ["-o", "old.svg"], "a.wcnf:1: "),
        (INSTANCE, ["-o", "a.png"], "ms-show: "),
        (INSTANCE, ["-o", "missing/a.svg"], "missing/a.svg: "),
    ],
)
def test_bad_usage_gets_one_line_and_harms_no_file(tmp_path, instance, flags, complaint):
    (tmp_path / "old.svg").write_text("earlier")
    shown = show(tmp_path, CLASSIC, *flags, instance=instance)
    assert (shown.returncode, shown.stdout, shown.stderr.count("\n")) == (2, "", 1)
    assert shown.stderr.startswith(complaint)
    assert (tmp_path / "old.svg").read_text() == "earlier"


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, text):
        self.text += text


def test_text_from_files_stays_text(tmp_path):
    name = "<img src=x>&\x1b.cert"
    shown = show(tmp_path, CLASSIC.replace("o 2", "t <script>\x1b"), "-o", "a.html", name=name)
    page = Page((tmp_path / "a.html").read_text())
    assert "\x1b" not in shown.stdout + page.text
    assert "<img src=x>&?.cert" in page.text
    assert "t msres < 1 3 | 1 -3 >" in page.text
    assert not {"img", "script", "link"} & set(page.tags)
    assert not {"src", "href"} & page.attributes
    assert page.tags.count("svg") == 2


def test_a_small_certificate_is_drawn_and_a_large_one_plotted(tmp_path):
    large = "t msres < 1 1 | 1 -1 >\n" * 500 + "o 500\nv 1\n"
    for certificate, instance, wanted in [
        (CLASSIC, INSTANCE, "x1 ∨ x2"),
        (large, "500 1 0\n500 -1 0\n", "lower 500"),
    ]:
        assert show(tmp_path, certificate, "-o", "a.svg", instance=instance).returncode == 0
        assert wanted in [text.text for text in ElementTree.parse(tmp_path / "a.svg").iter(f"{SVG}text")]
    shown = show(tmp_path, large, "-o", "a.dot", instance="500 1 0\n500 -1 0\n")
    assert "only the first 75 of 500 steps" in shown.stderr


@pytest.mark.skipif(shutil.which("dot") is None, reason="needs Graphviz")
def test_graphviz_reads_the_same_graph(tmp_path):
    show(tmp_path, BRANCHING, "-o", "a.dot")
    plain = subprocess.check_output(["dot", "-Tplain", tmp_path / "a.dot"], text=True).splitlines()
    edges = {tuple(map(int, line.split()[1:3])) for line in plain if line.startswith("edge")}
    assert edges == set(derivation(story_of(tmp_path, BRANCHING)).edges)


@pytest.mark.parametrize("engine", [maxres.run, cores.run, maxsatz.run], ids=["maxres", "cores", "maxsatz"])
def test_every_engine_is_drawn_with_no_box_on_another(tmp_path, engine):
    for seed in range(40):
        clauses = random_clauses(seed)
        task, certificate = run_logged(engine, clauses)
        story = story_of(tmp_path, certificate.decode(), wcnf_text(clauses))
        assert story.steps == certificate.count(b"\nt ") + certificate.startswith(b"t ")
        assert story.history.latest[1:] == (task.result().lower, task.result().upper)
        assert story.classes.total() == certificate.count(b"c refutation")
        assert "nan" not in as_html(story)
        graph = derivation(story)
        assert nx.is_directed_acyclic_graph(graph)
        svg = draw_derivation(graph)
        frames = [group.find("rect").attrib for group in svg.iter("g") if "class" in group.attrib]
        spans = [(float(box["y"]), float(box["x"]), float(box["x"]) + float(box["width"])) for box in frames]
        assert len(spans) == len(graph)
        assert all(abs(a[0] - b[0]) > 24 or a[2] < b[1] or b[2] < a[1] for a, b in combinations(spans, 2))


def test_a_long_history_is_thinned_evenly_and_keeps_its_ends():
    history = History()
    for step in range(1, 20_001):
        history.note(step, step, 10**6)
    steps = [point.step for point in history.points()]
    assert HISTORY_POINTS / 2 <= len(steps) <= HISTORY_POINTS + 1
    assert (steps[0], steps[-1]) == (0, 20_000)
    assert max(b - a for a, b in pairwise(steps)) <= 32


def test_the_gallery_shows_every_class_and_fits_the_page():
    seen = set()
    for certificate in (ROOT / "certificates").rglob("*.cert"):
        (instance,) = set(certificate.parent.glob(f"{certificate.stem}.*")) - {certificate}
        story = Story(str(instance), str(certificate))
        story.replay(minsat="p mscert 1 min" in certificate.read_text())
        assert "<h1" in as_html(story) and not story.rejected
        # A window of 1,200 pixels leaves a picture 1,078, inside the page's and the section's padding.
        assert max(map(int, re.findall(r'<svg[^>]* width="(\d+)"', as_html(story)))) <= 1078, certificate
        seen |= set(story.classes)
    assert seen == set(CLASSES)


def test_the_picture_in_the_manual_is_current(tmp_path):
    instance, certificate = (
        (ROOT / f"certificates/classic/paper.{kind}").read_text() for kind in ("wcnf", "cert")
    )
    show(tmp_path, certificate, "-o", "paper.svg", instance=instance)
    assert (tmp_path / "paper.svg").read_text() == (ROOT / "docs/figures/paper.svg").read_text()
