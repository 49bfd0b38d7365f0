"""`solve`: from an instance, a graph or an auction to its optimum, with a proof if one is wanted."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any

from msformats.objects import Instance
from msformats.output import Target, refuse_overwriting, replacing
from msformats.result import Result
from solvers.engines import CHOICES, select
from solvers.reading import Outcome, read_input
from solvers.session import NEWEST_FORMAT, Session, StoppedEarly
from solvers.task import Engine

if TYPE_CHECKING:
    from networkx import Graph

VARIANTS = ("plain", "c", "c+", "c*", "p", "pc")


def solve(
    instance: "Instance | Graph[Any]",
    *,
    solver: str = "auto",
    minsat: bool = False,
    variant: str | None = None,
    reasoning: bool = True,
    problem: str | None = None,
    proof: Target = None,
    time_limit: float | None = None,
    jobs: int = 1,
    seed: int = 0,
    format: int = NEWEST_FORMAT,
    on_model: Callable[[int], None] | None = None,
) -> Result:
    """Solve a file, a PySAT formula or a `msgen` instance; with `problem`, a file or a `networkx.Graph`.

    The keywords are the flags of `ms-solve`. `on_model` hears each better cost. With `problem` the result
    is a `ProblemResult`. Bad input raises `msformats.InputError`, and bad keywords ValueError.
    """
    session = Session(
        minsat=minsat, time_limit=time_limit, jobs=jobs, seed=seed, format=format, on_model=on_model
    )
    search = choose_search(solver, variant, reasoning, session.jobs)
    return run_solver(session, search, instance, problem, proof).result(problem)


def run_solver(
    session: Session, search: Engine, instance: Any, problem: str | None, proof: Target
) -> Outcome:
    refuse_overwriting(proof, instance)
    with nullcontext() if proof is None else replacing(proof) as sink:
        try:
            formula, encoding = read_input(session, instance, problem)
        except StoppedEarly:
            return Outcome(session.give_up(sink))
        task = session.start(formula, sink)
        search(task)
        task.close()
    return Outcome(task, encoding)


def choose_search(solver: str, variant: str | None, reasoning: bool, jobs: int) -> Engine:
    """An option that belongs to one solver selects it in place of `auto`."""
    _require_one_of("solver", solver, tuple(CHOICES))
    _require_one_of("variant", variant, (None, *VARIANTS))
    options: dict[str, object] = {}
    if variant is not None:
        solver, options["variant"] = _owner("a variant", "maxsatz", solver), variant
    if not reasoning:
        solver, options["reasoning"] = _owner("switching off the reasoning", "minsatz", solver), False
    return select(solver, jobs, CHOICES, "solver", **options)


def _owner(option: str, owner: str, asked: str) -> str:
    if asked not in ("auto", owner):
        raise ValueError(f"{option} is for the solver {owner}, not {asked}")
    return owner


def _require_one_of(keyword: str, value: str | None, allowed: tuple[str | None, ...]) -> None:
    if value not in allowed:
        raise ValueError(f"the {keyword} must be one of {', '.join(filter(None, allowed))}, not {value!r}")
