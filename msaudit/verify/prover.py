"""What is true of an instance. Our solvers only propose: the checker has accepted all that leaves here."""

import io
import os
import threading
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import IO

import mschecker
from msaudit.verify.cases import Case
from msaudit.verify.files import opened
from msaudit.verify.store import Discard, Store
from msaudit.verify.workplace import Stage, Workplace
from msbuilder.api import write_certificate
from msbuilder.checking import CheckedSink
from msformats.formula import Formula
from solvers.budget import Budget
from solvers.task import Task

SECONDS_PAST_REFUTATION = 2.0
"""Once a claim is refuted the optimum is only nice to know."""


class OwnFault(RuntimeError):
    """Our checker disagreed with us."""


@dataclass(frozen=True)
class Proved:
    """Bounds on the cost."""

    lower: int | float
    upper: int | float
    model: str | None

    @property
    def complete(self) -> bool:
        return self.lower >= self.upper

    def settles(self, claimed: int | float | None) -> bool:
        return self.complete or (claimed is not None and not self.lower < claimed <= self.upper)


def cost_of_value(formula: Formula, value: int | float) -> int | float:
    """From the terms of the file's own objective to the weight of the soft clauses."""
    return (-value if formula.maximise else value) - formula.offset


@dataclass(frozen=True)
class Prover:
    """`formula` is that of `case`, whose instance the checker reads for itself."""

    formula: Formula
    case: Case
    minsat: bool
    place: Workplace
    store: Store | None = None

    def check_model(self, model: str, cost: int) -> Proved:
        sense = "min" if self.minsat else "max"
        lines = [f"p mscert 2 {sense}", "s SATISFIABLE", f"o {self.formula.value(cost)}", f"v {model}", ""]
        return self._check(io.BytesIO("\n".join(lines).encode()))

    def prove(self, claimed: int | float | None, model: str | None, time_limit: float | None) -> Proved:
        """Bounds that settle whether `claimed` is the optimum, if time allows. `model` is where to start."""
        if self.store is None:
            with open(os.devnull, "wb") as nowhere:
                return self.search(claimed, model, time_limit, nowhere)
        stored = self._recall(self.store)
        if stored is not None and stored.settles(claimed):
            return stored
        if stored is not None and stored.upper < self._cost(model):
            model = stored.model
        with self.store.drafting() as draft:
            proved = self.search(claimed, model, time_limit, draft)
            if stored is not None and not proved.settles(claimed) and proved.lower < stored.lower:
                raise Discard
        return proved

    def search(
        self, claimed: int | float | None, model: str | None, time_limit: float | None, copy: IO[bytes]
    ) -> Proved:
        """The certificate goes to the checker as it is written, and to `copy`."""
        task = Task(self.formula, self.minsat, budget=Budget(time_limit))
        countdown = threading.Timer(SECONDS_PAST_REFUTATION, task.budget.stop)

        def on_model(cost: int, _: str) -> None:
            if claimed is not None and cost < claimed and countdown.ident is None:
                countdown.start()

        task.on_model = on_model
        with (
            self.place.doing(Stage.PROVING, task.budget.stop),
            opened(self.case.instance, self.case.name) as instance,
            CheckedSink(copy, instance, self.formula, self.minsat) as checked,
        ):
            try:
                write_certificate(task, checked.file, model=model)
            finally:
                countdown.cancel()
            result = checked.verdict()
        return self._proved(result)

    def _cost(self, model: str | None) -> int | float:
        cost = None if model is None else self.formula.cost(model, self.minsat)
        return inf if cost is None else cost

    def _recall(self, store: Store) -> Proved | None:
        try:
            return self._check(store.path) if store.path.is_file() else None
        except OwnFault:
            return None

    def _check(self, certificate: Path | io.BytesIO) -> Proved:
        with opened(self.case.instance, self.case.name) as instance:
            try:
                result = mschecker.check(instance, certificate, minsat=self.minsat)
            except ValueError as error:
                raise OwnFault(f"the checker refused: {error}") from error
        if result.status == "rejected":
            raise OwnFault(f"the checker rejected our certificate: {result.reason}")
        return self._proved(result)

    def _proved(self, result: mschecker.Result) -> Proved:
        if result.status == "unsatisfiable":
            return Proved(inf, inf, None)
        model = None if result.model is None else "".join("01"[literal > 0] for literal in result.model)
        lower, upper = sorted(cost_of_value(self.formula, value) for value in (result.lower, result.upper))
        return Proved(lower, upper, model)
