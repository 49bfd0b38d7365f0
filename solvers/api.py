"""`solve`: from an instance, a graph or an auction to its optimum, with a proof if one is wanted."""

from collections.abc import Callable, Hashable
from contextlib import nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from msformats.output import Target, refuse_overwriting, replacing
from msformats.result import Result
from solvers.engines import ENGINES, select
from solvers.reading import Instance, read_formula
from solvers.session import NEWEST_FORMAT, Session, StoppedEarly
from solvers.task import Engine, Task

if TYPE_CHECKING:
    from decimal import Decimal

    from networkx import Graph

    from msformats.problems.encoding import Answer, Encoding

VARIANTS = ("plain", "c", "c+", "c*", "p", "pc")
PROBLEMS = ("clique", "independent-set", "maxcut", "auction")


@dataclass(frozen=True)
class ProblemResult(Result):
    """The bounds are the formula's. `value` and `chosen` give the best model in the problem's own terms."""

    value: "int | Decimal | None" = None
    chosen: tuple[Hashable, ...] | None = None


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
    """Solve a file or a `pysat.formula.WCNF`; with `problem`, a file or a `networkx.Graph`.

    The keywords are the flags of `ms-solve`. `on_model` hears each better cost. With `problem` the result
    is a `ProblemResult`. Bad input raises `msformats.InputError`, and bad keywords ValueError.
    """
    session = Session(
        minsat=minsat, time_limit=time_limit, jobs=jobs, seed=seed, format=format, on_model=on_model
    )
    search = choose_search(solver, variant, reasoning, jobs)
    task, answer = run_solver(session, search, instance, problem, proof)
    result = task.result()
    if problem is None:
        return result
    value, chosen = (None, None) if answer is None else (answer.value, answer.chosen)
    return ProblemResult(result.status, result.lower, result.upper, task.model, value, chosen)


def run_solver(
    session: Session, search: Engine, instance: Any, problem: str | None, proof: Target
) -> "tuple[Task, Answer | None]":
    _require_one_of("problem", problem, (None, *PROBLEMS))
    refuse_overwriting(proof, instance)
    with nullcontext() if proof is None else replacing(proof) as sink:
        try:
            encoding = None if problem is None else _encode(session, instance, problem)
            formula = encoding.formula if encoding else read_formula(instance, session.warn, session.poll)
        except StoppedEarly:
            return session.give_up(sink), None
        task = session.start(formula, sink)
        search(task)
        task.close()
    return task, None if encoding is None or task.model is None else encoding.decode(task.model)


def choose_search(solver: str, variant: str | None, reasoning: bool, jobs: int) -> Engine:
    """An option that belongs to one solver selects it in place of `auto`."""
    _require_one_of("solver", solver, tuple(ENGINES))
    _require_one_of("variant", variant, (None, *VARIANTS))
    options: dict[str, object] = {}
    if variant is not None:
        solver, options["variant"] = _owner("a variant", "maxsatz", solver), variant
    if not reasoning:
        solver, options["reasoning"] = _owner("switching off the reasoning", "minsatz", solver), False
    return select(solver, jobs, ENGINES, "solver", **options)


def _owner(option: str, owner: str, asked: str) -> str:
    if asked not in ("auto", owner):
        raise ValueError(f"{option} is for the solver {owner}, not {asked}")
    return owner


def _encode(session: Session, instance: Any, problem: str) -> "Encoding":
    from msformats.problems import encode

    encoding = encode(instance, problem, minsat=session.minsat, poll=session.poll)
    for warning in encoding.warnings:
        session.warn(warning)
    return encoding


def _require_one_of(keyword: str, value: str | None, allowed: tuple[str | None, ...]) -> None:
    if value not in allowed:
        raise ValueError(f"the {keyword} must be one of {', '.join(filter(None, allowed))}, not {value!r}")
