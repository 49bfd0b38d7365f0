"""One run on one formula: what an engine is given, and where it leaves its bounds."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import inf
from typing import TYPE_CHECKING

from msformats.formula import HARD, Formula
from msformats.proof import ProofWriter
from msformats.result import Result, Status
from solvers.budget import Budget

if TYPE_CHECKING:
    from _typeshed import SupportsWrite


@dataclass(eq=False)
class Task:
    """An engine starts from the certificate's state as loaded, with at most some models logged.

    It returns with `solved` true, or when `budget` ends, and leaves no step half written. `lower` is
    what the checker will know outside the engine's own scopes.

    With `assumptions`, the caller has written their `assume` and will write its `end`. A branch-and-bound
    engine then searches only below them, and ends with its own scopes closed and `lower` ≥ `upper`.
    `budget.on_poll` may offer a model, so `upper` may have dropped after any `budget.spend`.
    """

    formula: Formula
    minsat: bool = False
    proof: ProofWriter | None = None
    budget: Budget = field(default_factory=Budget)
    seed: int = 0
    assumptions: tuple[int, ...] = ()
    on_model: Callable[[int, str], object] | None = None
    statistics: Counter[str] = field(default_factory=Counter)
    remarks: list[str] = field(default_factory=list)
    """What the user should be told, such as why an engine gave up."""

    lower: int | float = field(init=False)
    hoped_lower: int | float = field(init=False, default=0)
    """What a search has proved whose steps have not joined the certificate yet. For the progress line."""
    upper: int | float = field(init=False, default=inf)
    model: str | None = field(init=False, default=None)

    def __post_init__(self) -> None:
        self.lower = self.formula.cost_of_empty_clauses(self.minsat)

    @property
    def is_unconstrained(self) -> bool:
        """Whether any assignment is a model."""
        return not (self.formula.inequality_count or any(self.formula.length_counts(HARD)))

    @property
    def solved(self) -> bool:
        return self.lower >= self.upper

    def offer(self, model: str) -> bool:
        """Keep and log a model of the hard clauses if it is the best so far, and tell whether it was."""
        cost = self.formula.cost(model, self.minsat)
        if cost is None:
            raise AssertionError("an engine offered a model that breaks a hard clause")
        return self.keep(cost, model[: self.formula.variables])

    def keep(self, cost: int, model: str) -> bool:
        """`offer` for a model whose cost is known."""
        if cost >= self.upper:
            return False
        self.upper, self.model = cost, model
        self.log_model()
        if self.on_model is not None:
            self.on_model(cost, model)
        return True

    def log_model(self) -> None:
        if self.model is not None and self.proof is not None and not self.proof.classic:
            self.proof.step("model", self.model)

    def part(self, sink: "SupportsWrite[bytes]") -> ProofWriter:
        """A writer for steps that could come next, also where the task has no proof."""
        if self.proof is None:
            return ProofWriter(sink, self.formula, self.minsat, header=False, version=2)
        return self.proof.part(sink)

    def copy(self, proof: ProofWriter | None) -> "Task":
        """The task as loaded, for a search that logs to `proof`. Its best model counts as logged."""
        copy = replace(self, proof=proof, on_model=None, statistics=Counter(), remarks=[])
        copy.upper, copy.model = self.upper, self.model
        return copy

    def raise_lower(self, bound: int | float) -> None:
        """Record a proved bound. `inf` says that there is no model cheaper than `upper`."""
        self.lower = max(self.lower, bound)

    def result(self, hoped_lower: int | float = 0) -> Result:
        """In the instance's own terms, which for OPB are not costs. A model covers all that is declared."""
        formula = self.formula
        lower, upper = sorted(map(formula.value, (min(max(self.lower, hoped_lower), self.upper), self.upper)))
        if self.model is None:
            return Result(Status.UNSATISFIABLE if self.solved else Status.BOUNDS, lower, upper)
        status = Status.OPTIMUM if self.solved else Status.BOUNDS
        return Result(status, lower, upper, self.model.ljust(formula.declared_variables, "0"))

    def closing_lines(self) -> list[str]:
        """The `o`, `s` and `v` lines that end a certificate."""
        if self.model is None:
            return ["s UNSATISFIABLE" if self.solved else "s UNKNOWN"]
        verdict = "s OPTIMUM FOUND" if self.solved else "s SATISFIABLE"
        return [f"o {self.formula.value(self.upper)}", verdict, f"v {self.model}".rstrip()]

    def close(self) -> None:
        """End the certificate."""
        if self.proof is not None:
            for line in self.closing_lines():
                self.proof.line(line)
            self.proof.flush()


Engine = Callable[[Task], None]
