"""A certificate's first steps as a graph: premises point to their step, and a step to its conclusions."""

from collections import ChainMap, defaultdict
from dataclasses import dataclass, replace
from enum import StrEnum
from math import inf
from textwrap import shorten

import networkx as nx

from msaudit.show.notation import disjunction, number, spelled
from msaudit.show.story import Story, refutation_class
from msaudit.show.summary import printable
from mschecker import Clause, Inequality, Step

Constraint = Clause | Inequality

LONGEST_CLAUSE = 6
LONGEST_DETAIL = 300
WIDEST_FAN = 8
"""A step's new premises, or its conclusions, share one box if they are more."""
BOUND_RAISING_RULES = {"core", "false", "amo", "unit"}
"""They raise the lower bound with no clause added. The picture gives them an empty clause all the same."""


class Kind(StrEnum):
    GIVEN = "given"
    DERIVED = "derived"
    UNUSED = "unused"
    EMPTY = "empty"
    STEP = "step"


PAINT = {
    Kind.GIVEN: ("#dbe9f9", "#3b6ea5"),
    Kind.DERIVED: ("#ffffff", "#4a5560"),
    Kind.UNUSED: ("#ffffff", "#a3abb4"),
    Kind.EMPTY: ("#fde3c2", "#c2620a"),
    Kind.STEP: ("#e9ecef", "#e9ecef"),
}
"""Fill and outline."""


@dataclass(frozen=True)
class Box:
    """What a node shows. The graph's nodes are numbers, each with its box as the attribute `box`."""

    kind: Kind
    label: str
    aside: str = ""
    """A weight other than 1, and the class of the refutation that ends here."""
    hard: bool = False
    detail: str = ""


def derivation(story: Story) -> nx.DiGraph:
    tracer = _Tracer()
    for step in story.opening:
        tracer.follow(step)
    for node, box in tracer.graph.nodes(data="box"):
        if story.small and box.kind == Kind.DERIVED and not tracer.graph.out_degree(node):
            tracer.graph.nodes[node]["box"] = replace(box, kind=Kind.UNUSED)
    return tracer.graph


def _described(clause: Constraint) -> str:
    text = spelled(clause, 10 * LONGEST_CLAUSE)
    if isinstance(clause, Inequality):
        return f"inequality {clause.id}: {text}"
    name = "" if clause.id is None else f"clause {clause.id}: "
    weight = "hard" if clause.weight == inf else f"weight {number(clause.weight)}"
    return f"{name}{text}, {weight}"


def _is_empty_clause(clause: Constraint) -> bool:
    return isinstance(clause, Clause) and not clause.literals


class _Tracer:
    """Finds the node that each premise came from."""

    def __init__(self) -> None:
        self.graph = nx.DiGraph()
        self._given: dict[int, int] = {}
        self._by_id = ChainMap({}, self._given)
        self._pools: defaultdict[tuple[int, ...], dict[int, int | float]] = defaultdict(dict)
        self._scopes: list[list[int]] = []
        """For each open scope, the nodes that its `end` rests on."""
        self._lower: int | float = 0
        self._announced = ""

    def follow(self, step: Step) -> None:
        if step.rule == "c":
            self._announced = refutation_class(step.text) or ""
        elif step.rule != "p":
            self._draw(step)
        self._lower = step.lower

    def _draw(self, step: Step) -> None:
        sources = self._sources(step)
        text = printable(shorten(step.text[: 2 * LONGEST_DETAIL], LONGEST_DETAIL, placeholder=" …"))
        node = self._add(Box(Kind.STEP, _step_label(step), detail=f"line {step.line}: {text}"))
        if step.rule == "assume":
            self._scopes.append([node])
            self._by_id = self._by_id.new_child()
        elif step.rule == "end":
            sources += self._scopes.pop()
            self._by_id = self._by_id.parents
        self.graph.add_edges_from((source, node) for source in sources)
        conclusions = self._conclusions(step)
        for clause, target in zip(conclusions, self._add_clauses(Kind.DERIVED, conclusions), strict=True):
            self.graph.add_edge(node, target)
            self._remember(clause, target)

    def _conclusions(self, step: Step) -> list[Constraint]:
        if step.rule == "fold":
            receiver, giver = step.premises
            return [Clause(receiver.id, receiver.literals, receiver.weight + giver.weight)]
        if step.rule in BOUND_RAISING_RULES and step.lower > self._lower:
            return [*step.added, Clause(None, (), step.lower - self._lower)]
        return list(step.added)

    def _remember(self, clause: Constraint, node: int) -> None:
        if clause.id is None:
            pool = self._pools[clause.literals]
            pool[node] = pool.get(node, 0) + clause.weight
        else:
            self._by_id[clause.id] = node
        if _is_empty_clause(clause) and self._scopes:
            self._scopes[-1].append(node)

    def _sources(self, step: Step) -> list[int]:
        named = {premise.id: premise for premise in step.premises if premise.id is not None}
        if not named:
            paid = step.added[0].weight if step.added else 1
            return [node for premise in step.premises for node in self._draw_from_pool(premise, paid)]
        new = {id: premise for id, premise in named.items() if id not in self._by_id}
        self._given.update(zip(new, self._add_clauses(Kind.GIVEN, list(new.values())), strict=True))
        return [self._by_id[id] for id in named]

    def _draw_from_pool(self, premise: Constraint, owed: int | float) -> list[int]:
        """Equal classic clauses pool their weight. What no step added is the instance's, and pays first."""
        pool = self._pools[premise.literals]
        if premise.weight > (known := sum(pool.values())):
            given = Clause(None, premise.literals, premise.weight - known)
            pool = self._pools[premise.literals] = {self._add_clause(Kind.GIVEN, given): given.weight} | pool
        if premise.weight == inf:
            return [next(node for node, weight in pool.items() if weight == inf)]
        payers = []
        for node, held in pool.items():
            if paid := min(owed, held):
                payers.append(node)
                pool[node] -= paid
                owed -= paid
        return payers

    def _add_clauses(self, kind: Kind, clauses: list[Constraint]) -> list[int]:
        """The node of each clause."""
        if len(clauses) <= WIDEST_FAN:
            return [self._add_clause(kind, clause) for clause in clauses]
        hard = all(clause.weight == inf for clause in clauses)
        detail = "; ".join(map(_described, clauses))
        noun = "clauses" if all(isinstance(clause, Clause) for clause in clauses) else "constraints"
        shared = self._add(Box(kind, f"{len(clauses)} {noun}", hard=hard, detail=detail))
        return [self._add_clause(kind, clause) if _is_empty_clause(clause) else shared for clause in clauses]

    def _add_clause(self, kind: Kind, clause: Constraint) -> int:
        hard = clause.weight == inf
        aside = "" if hard or clause.weight == 1 else f"×{number(clause.weight)}"
        if kind == Kind.DERIVED and _is_empty_clause(clause):
            kind, aside, self._announced = Kind.EMPTY, f"{aside} {self._announced}".strip(), ""
        return self._add(Box(kind, spelled(clause, LONGEST_CLAUSE), aside, hard, _described(clause)))

    def _add(self, box: Box) -> int:
        node = len(self.graph)
        self.graph.add_node(node, box=box)
        return node


def _step_label(step: Step) -> str:
    if step.rule != "assume":
        return step.rule
    literals = tuple(map(int, step.text.split()[2:-1]))
    return f"assume {disjunction(literals, LONGEST_CLAUSE).replace('∨', '∧')}" if literals else "assume"


def as_dot(graph: nx.DiGraph) -> str:
    lines = ["digraph derivation {", '  node [shape=box, fontname="monospace", fontsize=12, height=0.3];']
    for node, box in graph.nodes(data="box"):
        fill, outline = PAINT[box.kind]
        attributes = {
            "label": f"{box.label} {box.aside}".rstrip(),
            "tooltip": box.detail,
            "shape": "oval" if box.kind == Kind.STEP else "box",
            "style": "rounded,filled" + ",dashed" * (box.kind == Kind.UNUSED) + ",bold" * box.hard,
            "fillcolor": fill,
            "color": outline,
        }
        lines.append(
            f"  {node} [{', '.join(f'{name}={_quoted(text)}' for name, text in attributes.items())}];"
        )
    lines += [f"  {source} -> {target};" for source, target in graph.edges]
    return "\n".join([*lines, "}", ""])


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
