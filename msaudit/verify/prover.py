"""What is true of an instance. Our solvers only propose: the checker has accepted all that leaves here."""

import io
import threading
from dataclasses import dataclass
from math import inf
from pathlib import Path

import mschecker
from msaudit.verify.store import Store
from msbuilder.api import write_certificate
from msformats.formula import Formula
from solvers.budget import Budget
from solvers.task import Task

SECONDS_PAST_REFUTATION = 2.0
"""Once a claim is refuted the optimum is only nice to know."""


class OwnFault(Exception):
    """Our builder failed, or our checker disagreed with us."""


@dataclass(frozen=True)
class Proved:
    lower: int | float
    upper: int | float
    model: str | None

    @property
    def complete(self) -> bool:
        return self.lower >= self.upper

    def settles(self, claimed: int | float | None) -> bool:
        return self.complete or (claimed is not None and not self.lower < claimed <= self.upper)


@dataclass(frozen=True)
class Prover:
    """`instance` is the file of `formula`. The checker reads it for itself."""

    formula: Formula
    instance: Path
    minsat: bool
    scratch: Path
    store: Store | None = None

    @property
    def certificate(self) -> Path:
        """Where a search leaves its certificate."""
        return self.scratch / "certificate"

    def check_model(self, model: str, cost: int) -> Proved:
        sense = "min" if self.minsat else "max"
        return self._check(io.BytesIO(f"p mscert 1 {sense}\ns SATISFIABLE\no {cost}\nv {model}\n".encode()))

    def prove(self, claimed: int | float | None, model: str | None, time_limit: float | None) -> Proved:
        """Bounds that settle whether `claimed` is the optimum, if time allows. `model` is where to start."""
        stored = self._recall()
        if stored is not None and stored.settles(claimed):
            return stored
        if stored is not None and stored.upper < self._cost(model):
            model = stored.model
        self._search(claimed, model, time_limit)
        proved = self._check(self.certificate)
        if self.store is not None and (
            stored is None or proved.settles(claimed) or proved.lower >= stored.lower
        ):
            self.store.keep(self.certificate)
        return proved

    def _cost(self, model: str | None) -> int | float:
        cost = None if model is None else self.formula.cost(model, self.minsat)
        return inf if cost is None else cost

    def _recall(self) -> Proved | None:
        if self.store is None or not self.store.path.is_file():
            return None
        try:
            return self._check(self.store.path)
        except OwnFault:
            return None

    def _search(self, claimed: int | float | None, model: str | None, time_limit: float | None) -> None:
        task = Task(self.formula, self.minsat, budget=Budget(time_limit))
        countdown = threading.Timer(SECONDS_PAST_REFUTATION, task.budget.stop)

        def on_model(cost: int, _: str) -> None:
            if claimed is not None and cost < claimed and countdown.ident is None:
                countdown.start()

        task.on_model = on_model
        try:
            with self.certificate.open("wb") as sink:
                write_certificate(task, sink, model=model)
        except (OSError, MemoryError):
            raise
        except Exception as error:
            raise OwnFault(f"our builder failed: {error!r}") from error
        finally:
            countdown.cancel()

    def _check(self, certificate: Path | io.BytesIO) -> Proved:
        try:
            result = mschecker.check(self.instance, certificate, minsat=self.minsat)
        except ValueError as error:
            raise OwnFault(f"the checker refused: {error}") from error
        if result.status == "rejected":
            raise OwnFault(f"the checker rejected our certificate: {result.reason}")
        model = None if result.model is None else "".join("01"[literal > 0] for literal in result.model)
        return Proved(result.lower, result.upper, model)
