"""`build`: from an instance to a certificate of its optimum, or of the bounds reached in the time given."""

from collections.abc import Callable
from typing import IO, TYPE_CHECKING, Any

from msbuilder.engines import select
from msformats.digest import digest_comment
from msformats.errors import InputError
from msformats.formula import Formula
from msformats.objects import Instance
from msformats.output import Target, refuse_overwriting, replacing
from msformats.proof import ProofWriter
from msformats.result import Result
from msformats.text import Source, name_of
from solvers.reading import Outcome, read_input
from solvers.session import NEWEST_FORMAT, Session, StoppedEarly
from solvers.task import Task

if TYPE_CHECKING:
    from networkx import Graph


def build(
    instance: "Instance | Graph[Any]",
    output: Target,
    *,
    minsat: bool = False,
    engine: str = "auto",
    problem: str | None = None,
    time_limit: float | None = None,
    solution: Source | None = None,
    check: bool = False,
    jobs: int = 1,
    seed: int = 0,
    format: int = NEWEST_FORMAT,
    on_model: Callable[[int], None] | None = None,
) -> Result:
    """Write a certificate for anything that `solvers.solve` takes to `output`, a path or a binary file.

    The keywords are the flags of `ms-builder`. `on_model` hears each better cost. Bad input raises
    `msformats.InputError`, bad keywords ValueError, and a certificate that fails `check` RuntimeError.
    """
    session = Session(
        minsat=minsat, time_limit=time_limit, jobs=jobs, seed=seed, format=format, on_model=on_model
    )
    return run_builder(session, instance, output, engine, solution, check, problem).result(problem)


def run_builder(
    session: Session,
    instance: Any,
    output: Target,
    engine: str,
    solution: Source | None,
    check: bool,
    problem: str | None = None,
) -> Outcome:
    select(engine)  # A mistyped name is told before a long file is read.
    if instance == solution == "-":
        raise ValueError("the instance and the solution cannot both be standard input")
    refuse_overwriting(output, instance, solution)
    with replacing(output) as sink:
        try:
            if check:
                from msbuilder import checking

                instance = instance if problem else checking.readable_twice(instance, session)
            formula, encoding = read_input(session, instance, problem)
            model = None if solution is None else _starting_model(solution, formula, session)
        except StoppedEarly:
            return Outcome(session.give_up(sink))
        if not check:
            return Outcome(_certify(session.start(formula, sink), engine, session.jobs, model), encoding)
        with checking.CheckedSink(sink, formula if problem else instance, formula, session.minsat) as checked:
            task = _certify(session.start(formula, checked.file), engine, session.jobs, model)
            checked.confirm(task.result())
        return Outcome(task, encoding)


def write_certificate(
    task: Task, sink: IO[bytes], engine: str = "auto", jobs: int = 1, model: str | None = None
) -> Result:
    """For a caller with its own task, as yet without a proof, and perhaps a model of its hard clauses."""
    task.proof = ProofWriter(sink, task.formula, task.minsat, version=NEWEST_FORMAT)
    task.proof.line(digest_comment(task.formula))
    return _certify(task, engine, jobs, model).result()


def _certify(task: Task, engine: str, jobs: int, model: str | None) -> Task:
    assert task.proof is not None
    if model is not None:
        if engine == "maxres":
            # The classic dialect logs no models, and a long one would leave the buffer for good.
            task.proof.restart(classic=True)
        task.offer(model)
    select(engine, jobs)(task)
    task.close()
    return task


def _starting_model(source: Source, formula: Formula, session: Session) -> str | None:
    """The model alone is of use: the engine works out its cost, and trusts no other claim."""
    from msformats.solution import read_solution

    name, solution = name_of(source), read_solution(source, formula.variables, session.poll)
    if solution.model is None:
        session.warn(f"{name}: warning: there is no `v` line, so no model to start from")
        return None
    if len(solution.model) < formula.variables:
        cause = f"the model has {len(solution.model)} values for {formula.variables} variables"
        raise InputError(name, solution.model_line, cause)
    cost, broken = formula.evaluate(solution.model, session.minsat)
    if cost is None:
        assert broken is not None
        clauses = len(formula)
        what = (
            f"clause {broken + 1}, which is hard"
            if broken < clauses
            else f"inequality {broken - clauses + 1}"
        )
        raise InputError(name, solution.model_line, f"the model breaks {what}")
    if solution.cost not in (None, value := formula.value(cost)):
        session.warn(f"{name}:{solution.model_line}: warning: the model costs {value}, not {solution.cost}")
    return solution.model
