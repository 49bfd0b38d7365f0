"""The hard files of a survey table: who finishes them, and how good the bounds are where nobody does.

The table is of tab-separated values, with `-` or `?` for no figure. It needs only the column `file`.

| column | meaning |
|---|---|
| `optimum`, `best_known` | the least cost, and the least seen |
| `peer`, `peer_seconds` | the fastest peer that finished |
| `anytime_peer_cost` | the cost that an anytime solver reached in 10 s |
"""

import operator
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from statistics import fmean

import click

from benchmarks.cases import Case, surveyed
from benchmarks.programs import BASELINE, OURS, Program, builders
from benchmarks.race import Bench, Entry
from benchmarks.report import figures, per_file, solved, standings, table
from benchmarks.rivals import peer_option
from benchmarks.runs import UNSATISFIABLE, Run
from benchmarks.suite import BINARY, baseline_option, suite
from benchmarks.suites.evaluation import figure_table

RECORDED = "the table's peer"
RELATIONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}

table_argument = click.argument("survey_table", metavar="TABLE", type=BINARY)
where_option = click.option(
    "--where",
    "conditions",
    multiple=True,
    metavar="CONDITION",
    help="Only rows with COLUMN (it has a figure), !COLUMN, COLUMN=TEXT, or COLUMN<=NUMBER and the like. "
    "All must hold; | separates alternatives.",
)


def holds(condition: str, row: Mapping[str, str]) -> bool:
    if "|" in condition:
        return any(holds(alternative, row) for alternative in condition.split("|"))
    if match := re.fullmatch(r"(!?)(\w+)", condition):
        return (match[2] in row) != bool(match[1])
    if match := re.fullmatch(r"(\w+)=(.*)", condition):
        return row.get(match[1]) == match[2]
    if match := re.fullmatch(r"(\w+)([<>]=?)(\d+\.?\d*)", condition):
        cell = row.get(match[1], "")
        return bool(
            re.fullmatch(r"\d+\.?\d*", cell) and RELATIONS[match[2]](Decimal(cell), Decimal(match[3]))
        )
    raise click.UsageError(f"cannot read the condition {condition!r}")


def _select(survey_table: Path, conditions: Sequence[str]) -> list[Case]:
    cases = [case for case in surveyed(survey_table) if all(holds(each, case.survey) for each in conditions)]
    if not cases:
        raise click.UsageError(f"no row of {survey_table} has {' and '.join(conditions) or 'a file'}")
    return cases


@suite(limit=60)
@table_argument
@where_option
@peer_option("none")
@click.option("--fastest-peer", is_flag=True, help="Run a peer only on the files where the table names it.")
@click.option("--only-misses", is_flag=True, help="Run the peers only on the files that we do not certify.")
@baseline_option
def survey(
    bench: Bench,
    survey_table: Path,
    conditions: tuple[str, ...],
    peers: list[Program],
    fastest_peer: bool,
    only_misses: bool,
    baseline: Path | None,
) -> Iterator[str]:
    """Build and check the files of a survey table, beside other solvers."""

    def sparingly(peer: Program) -> Program:
        def wanted(case: Case, runs: Mapping[str, Run]) -> bool:
            is_named = case.survey.get("peer") == peer.name
            return (is_named or not fastest_peer) and not (only_misses and runs[OURS].solved)

        return replace(peer, wanted=wanted)

    programs = builders(baseline)
    entries = bench.race(_select(survey_table, conditions), [*programs, *map(sparingly, peers)])
    yield from standings(bench, entries, OURS)
    yield table(
        ["within", OURS, *(peer.name for peer in peers), "any peer run here", RECORDED, "of those, ours too"],
        (_within(entries, limit, peers) for limit in sorted({min(10, bench.limit), bench.limit})),
    )
    yield figure_table(entries)


def _within(entries: Sequence[Entry], limit: float, peers: Sequence[Program]) -> list[object]:
    def finished(*programs: str) -> set[str]:
        return {run.instance for name in programs for run in solved(entries, name) if run.seconds <= limit}

    recorded = {entry.case.name for entry in entries if holds(f"peer_seconds<={limit}", entry.case.survey)}
    by_peers = len(finished(*(peer.name for peer in peers))) if peers else None
    each = [len(finished(name)) for name in (OURS, *(peer.name for peer in peers))]
    return [f"{limit:g} s", *each, by_peers, len(recorded), len(recorded & finished(OURS))]


@suite(limit=10)
@table_argument
@where_option
@peer_option("none")
@baseline_option
def anytime(
    bench: Bench, survey_table: Path, conditions: tuple[str, ...], peers: list[Program], baseline: Path | None
) -> Iterator[str]:
    """The Evaluation's anytime score on the files that have an anytime_peer_cost.

    Give --peer SPB-MaxSAT-c=PATH to run that solver as well.
    """
    programs = [*builders(baseline), *peers]
    entries = bench.race(_select(survey_table, ["anytime_peer_cost", *conditions]), programs)
    if not entries:
        return
    names = [*(program.name for program in programs), RECORDED]
    costs = [_costs(entry) for entry in entries]
    bests = [_best(entry) for entry in entries]
    yield table(
        ["", "score", f"cheaper than {OURS}", "dearer", "no model"],
        (
            [
                name,
                f"{fmean(score(cost[name], best) for cost, best in zip(costs, bests, strict=True)):.3f}",
                sum(cost[name] < cost[OURS] for cost in costs),
                sum(cost[name] > cost[OURS] for cost in costs),
                sum(cost[name] == UNSATISFIABLE for cost in costs),
            ]
            for name in names
        ),
    )
    yield (
        f"The score is the mean over {len(entries)} files of (best known + 1) / (cost + 1), and 0 without a "
        "model. Each program gets SIGTERM at the limit, and its model is checked."
    )
    provers = [name for name in (OURS, BASELINE) if name in names]
    yield figures(
        *(
            (
                f"{name}: mean of (proved lower bound + 1) / (best known + 1)",
                fmean(score(best, _lower(e.runs[name])) for e, best in zip(entries, bests, strict=True)),
            )
            for name in provers
        )
    )
    yield per_file(
        bench,
        ["file", "best known", "lower", "proof MB", *names],
        (
            [e.case.name, best, _lower(e.runs[OURS]), e.runs[OURS].certificate_megabytes, *cost.values()]
            for e, best, cost in zip(entries, bests, costs, strict=True)
        ),
    )


def score(cost: Decimal, best: Decimal) -> float:
    return 0.0 if cost == UNSATISFIABLE else float((best + 1) / (cost + 1))


def _costs(entry: Entry) -> dict[str, Decimal]:
    """Each program's cheapest model, which costs infinity if it has none."""
    found = {name: run.upper if run.value is None else run.value for name, run in entry.runs.items()}
    costs = {name: UNSATISFIABLE if cost is None else cost for name, cost in found.items()}
    return costs | {RECORDED: Decimal(entry.case.survey["anytime_peer_cost"])}


def _best(entry: Entry) -> Decimal:
    return min(Decimal(entry.case.survey.get("best_known", UNSATISFIABLE)), *_costs(entry).values())


def _lower(run: Run) -> Decimal:
    return run.value or run.lower or Decimal(0)
