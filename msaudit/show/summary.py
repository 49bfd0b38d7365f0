"""A certificate in words and tables, for the terminal and for the page."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from msaudit.show.notation import counted, number
from msaudit.show.story import CLASSES, Story
from mschecker import Status
from msformats.text import name_of

BOUND_ROWS = 12
LONGEST_CLAUSE = 10
DIALECTS = ("the classic dialect", "the extended dialect", "version 2")
MEANINGS = {
    "model": "gives a model, and so an upper bound",
    "msres": "max-resolution of two clauses",
    "split": "splits a clause on a variable",
    "lemma": "derives a hard clause",
    "core": "raises the lower bound by a conflict",
    "imply": "moves weight to an implied clause",
    "fold": "joins the weights of two clauses",
    "unit": "propagates facts",
    "false": "counts falsified soft clauses",
    "amo": "at most one of some clauses holds",
    "define": "names a disjunction",
    "counter": "defines a counter",
    "count": "adds a clause of a counter",
    "move": "moves weight to a counter's outputs",
    "assume": "opens a branch",
    "end": "closes a refuted branch",
    "delete": "forgets clauses",
    "sum": "adds up and divides inequalities",
    "objective": "states that the cost beats the best",
    "clique": "at most one of some literals holds",
    "cutoff": "asks only about costs below a limit",
    "read-once": "no clause is used twice",
    "semi-read-once": "only unit clauses are reused",
    "tree-like regular": "only leaves are reused, no pivot twice on a branch",
    "tree-like": "only leaves are reused",
    "semi-tree-like": "at most one reused clause on a branch",
    "unrestricted": "derived clauses are reused freely",
}


class Table(NamedTuple):
    title: str
    heading: tuple[str, ...]
    numeric: tuple[bool, ...]
    rows: list[tuple[str, ...]]
    shares: tuple[float, ...] = ()


def printable(text: str) -> str:
    """Control characters would steer a terminal, and XML does not allow them."""
    return "".join(letter if letter.isprintable() else " " if letter == "\t" else "?" for letter in text)


def verdict(story: Story) -> str:
    result = story.result
    match result.status:
        case Status.OPTIMUM:
            return f"Verified: the optimum is {number(result.upper)}"
        case Status.UNSATISFIABLE:
            return "Verified: the hard clauses have no model"
        case Status.BOUNDS if result.lower == -inf:
            return f"Verified: every model's value is at most {number(result.upper)}"
        case Status.BOUNDS if result.upper == inf:
            return f"Verified: every model costs at least {number(result.lower)}"
        case Status.BOUNDS:
            return f"Verified: the optimum is between {number(result.lower)} and {number(result.upper)}"
    return "Not verified"


def introduction(story: Story) -> Iterator[str]:
    certificate, instance = (printable(name_of(name)) for name in (story.certificate, story.instance))
    steps = counted(story.steps, "step")
    if story.rejected:
        yield printable(story.result.reason or "")
        yield f"{certificate} proves nothing about {instance}. Shown: the {steps} before the fault."
        return
    branches = f", with branches up to {story.deepest:,} deep" if story.deepest else ""
    yield f"{certificate} proves this of {instance} in {steps} of {DIALECTS[story.version]}{branches}."


def tables(story: Story) -> Iterator[Table]:
    """The counts and the model's costs, where there are any, and last the bounds."""
    if story.rules:
        yield _count_table("Steps by rule", "rule", "steps", dict(story.rules.most_common()))
    if story.classes:
        classes = {name: story.classes[name] for name in CLASSES if name in story.classes}
        yield _count_table("Refutations by class", "class", "refutations", classes)
    if story.costs:
        yield _cost_table(story)
    points = story.history.points()
    shown = sorted({round(row * (len(points) - 1) / (BOUND_ROWS - 1)) for row in range(BOUND_ROWS)})
    title = "Bounds" if len(shown) == len(points) else "Bounds, abridged"
    rows = [
        tuple(map(number, [step, *sorted(map(story.result.value, costs))]))
        for step, *costs in map(points.__getitem__, shown)
    ]
    yield Table(title, ("after step", "lower", "upper"), (True, True, True), rows)


def _cost_table(story: Story) -> Table:
    model = "optimum" if story.result.status == Status.OPTIMUM else "model"
    rows: list[tuple[str, ...]] = [
        (str(line), number(clause.weight), _as_in_file(clause.literals)) for line, clause in story.costs
    ]
    if story.further_costs:
        rows.append(
            ("", number(story.further_weight), f"in {counted(story.further_costs, 'further clause')}")
        )
    title = f"Soft clauses that the {model} {'satisfies' if story.minsat else 'falsifies'}"
    return Table(title, ("line", "weight", "literals"), (True, True, False), rows)


def _as_in_file(literals: tuple[int, ...]) -> str:
    more = f" ... ({len(literals):,} in all)" if len(literals) > LONGEST_CLAUSE else ""
    return " ".join(map(str, literals[:LONGEST_CLAUSE])) + more or "none"


def _count_table(title: str, kind: str, things: str, counts: dict[str, int]) -> Table:
    shares = {name: count / sum(counts.values()) for name, count in counts.items()}
    rows: list[tuple[str, ...]] = [
        (name, number(counts[name]), f"{share:.1%}", MEANINGS.get(name, "")) for name, share in shares.items()
    ]
    return Table(title, (kind, things, "share", ""), (False, True, True, False), rows, tuple(shares.values()))


def as_text(story: Story) -> str:
    lines = [f"{verdict(story)}.", *introduction(story)]
    for table in tables(story):
        rows = [table.heading, *table.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += ["", table.title]
        for row in rows:
            cells = zip(row, widths, table.numeric, strict=True)
            padded = (cell.rjust(width) if numeric else cell.ljust(width) for cell, width, numeric in cells)
            lines.append(f"  {'  '.join(padded)}".rstrip())
    return "\n".join(lines)
