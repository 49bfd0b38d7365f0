"""`solvers.Solver` against RC2, where each is asked again and again."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from math import inf, nan
from pathlib import Path

import click

from benchmarks import generated
from benchmarks.cases import Case
from benchmarks.programs import Program, answer
from benchmarks.race import Bench, Entry
from benchmarks.report import figures, table, typical
from benchmarks.suite import BINARY, suite
from msformats.text import byte_blocks

SCRIPT = Path(__file__).parents[1] / "resolving.py"
OURS, *PEERS = SOLVERS = "mscert", "rc2", "rc2-tuned"
USES = {"enumerate": "the 100 best models", "rounds": "100 rounds of adding a clause and solving"}


@suite(limit=20)
@click.argument("paths", type=BINARY, nargs=-1)
def incremental(bench: Bench, paths: tuple[Path, ...]) -> Iterator[str]:
    """Enumeration and rounds of change on WCNF files, beside RC2 with its defaults and as tuned."""
    cases = [_case(path) for path in paths] or _generated()
    for use, title in USES.items():
        named = [replace(case, name=f"{use}/{case.name}") for case in cases]
        entries = bench.race(named, [_program(solver, use) for solver in SOLVERS])
        times = {entry.case.name: [_cpu_seconds(entry, solver) for solver in SOLVERS] for entry in entries}
        ratios = [min(ours, bench.limit) / min(peers) for ours, *peers in times.values() if min(peers) < inf]
        yield figures(
            (f"{title}: time over the faster RC2's (geometric mean)", typical(ratios)),
            ("the same on the worst file", max(ratios, default=nan)),
        )
        yield table(
            ["instance", *(f"{solver} CPU s" for solver in SOLVERS)],
            ([name, *(nan if time == inf else time for time in row)] for name, row in times.items()),
        )
    yield "These times are the CPU time of the calls, from making the solver to its last answer."


def _case(path: Path) -> Case:
    return Case(path.name, lambda sink: sink.writelines(byte_blocks(path)))


def _generated() -> list[Case]:
    return [generated.vertex_cover(100, 200, seed=1), generated.ksat(3, 50, 250, seed=1, max_weight=10)]


def _program(solver: str, use: str) -> Program:
    command = sys.executable, "-P", SCRIPT, solver, use
    return Program(solver, lambda workspace, path: answer(workspace.run(*command, path)), ours=solver == OURS)


def _cpu_seconds(entry: Entry, solver: str) -> float:
    return entry.runs[solver].counts["microseconds"] / 1e6 if entry.solved_by(solver) else inf
