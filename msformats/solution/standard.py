"""The `s`, `o` and `v` lines of the MaxSAT Evaluation and the Pseudo-Boolean Competition."""

import re
from dataclasses import replace

from msformats.solution.claim import (
    OPTIMUM,
    SATISFIABLE,
    UNKNOWN,
    UNSATISFIABLE,
    Form,
    MalformedOutput,
    Solution,
    whole_cost,
)
from msformats.solution.models import Line, models_in
from msformats.text import quoted

STATUSES = {
    **dict.fromkeys([OPTIMUM, "OPTIMUM", "OPTIMAL"], OPTIMUM),
    **dict.fromkeys([SATISFIABLE, "SAT"], SATISFIABLE),
    **dict.fromkeys([UNSATISFIABLE, "UNSAT"], UNSATISFIABLE),
    **dict.fromkeys([UNKNOWN, "INDETERMINATE"], UNKNOWN),
}


class StandardReader:
    """The last `o` counts. `v` lines join up, but one after a new `o` starts a new model.

    Of several whole models in a row, the answer is the one next to the line that speaks of it: the first
    after an `o` line, as in an enumeration, but the last before one, as in a run of improvements.
    """

    def __init__(self, name: str, variables: int | None) -> None:
        self._name, self._variables = name, variables
        self._status: str | None = None
        self._cost: int | None = None
        self._status_line = self._cost_line = self._last_line = 0
        self._values: list[Line] = []
        self._irregularity: str | None = None

    @property
    def recognised(self) -> bool:
        return self._last_line > 0

    def take(self, number: int, line: str, printed: str) -> None:
        """`printed` is the line with its colour codes."""
        kind, rest = [*line.split(None, 1), "", ""][:2]
        if kind in ("s", "S"):
            self._take_status(number, rest.strip())
        elif kind in ("o", "O"):
            self._take_cost(number, rest.strip())
        elif kind in ("v", "V"):
            self._take_values(number, rest)
        else:
            return
        self._last_line = number
        if printed != line:
            self._note(number, "it has colour codes")
        elif line[:2] not in ("s ", "o ", "v ", "v"):
            self._note(number, f"it must start with `{kind.lower()}` and a space")

    def note_unfinished(self, number: int) -> None:
        if number == self._last_line:
            self._note(number, "it has no line end")

    def solution(self) -> Solution:
        return replace(
            self._model() if self._values else Solution(),
            status=self._status,
            cost=self._cost,
            cost_line=self._cost_line or None,
            form=Form.STANDARD,
            irregularity=self._irregularity,
        )

    def _take_status(self, number: int, text: str) -> None:
        status = STATUSES.get(" ".join(text.upper().replace("_", " ").split()))
        if status is None:
            raise MalformedOutput(self._name, number, f"{quoted(text)} is no status of a MaxSAT solver")
        if self._status not in (None, status):
            raise MalformedOutput(self._name, number, "a second, different `s` line: are two files joined?")
        if self._status is not None:
            self._note(number, "only one `s` line is allowed")
        if text != status:
            self._note(number, f"it must be spelt `s {status}`")
        self._status, self._status_line = status, number

    def _take_cost(self, number: int, text: str) -> None:
        # Some solvers print the time after the cost.
        word = [*text.split(None, 1), ""][0]
        self._cost, self._cost_line = whole_cost(word, self._name, number), number
        if not re.fullmatch("-?[0-9]+", word):
            self._note(number, "the cost must be written as an integer")

    def _take_values(self, number: int, text: str) -> None:
        if self._values and self._values[-1][0] < self._cost_line:
            self._note(number, "only one model is allowed")
            self._values = []
        self._values.append((number, text))

    def _model(self) -> Solution:
        models = models_in(self._values, self._name, self._variables)
        if len(models) > 1:
            self._note(models[1].model_line, "only one model is allowed")
        is_announced = 0 < (self._cost_line or self._status_line) < self._values[0][0]
        return models[0 if is_announced else -1]

    def _note(self, number: int | None, irregularity: str) -> None:
        self._irregularity = self._irregularity or f"line {number} of the output: {irregularity}"
