"""What `z3 -wcnf -model` prints: a status, a definition of each variable that matters, and the cost."""

import re
from dataclasses import replace

from msformats.solution.claim import OPTIMUM, SATISFIABLE, UNKNOWN, UNSATISFIABLE, Form, Solution, whole_cost
from msformats.solution.models import Listing, literal_of

STATUSES = {"sat": OPTIMUM, "unsat": UNSATISFIABLE, "unknown": UNKNOWN, "timeout": UNKNOWN}
DEFINITION = r"\(define-fun \|?(?:k!)?([0-9]+)\|? \(\) Bool\s*(.*)"


class Z3Reader:
    """`sat` claims the optimum, unless the cost is given as an interval. Only what follows it counts."""

    def __init__(self, name: str, variables: int | None) -> None:
        self._name, self._variables = name, variables
        self._status: str | None = None
        self._cost: int | None = None
        self._model: Listing | None = None
        self._defined = 0
        """The variable whose value is yet to come."""

    @property
    def recognised(self) -> bool:
        return self._status is not None

    def take(self, number: int, line: str) -> None:
        text = line.strip()
        if text in STATUSES:
            self._status, self._cost, self._model = STATUSES[text], None, None
        if self._status is None:
            return
        if definition := re.fullmatch(DEFINITION, text):
            self._defined, text = literal_of(definition[1], self._name, number), definition[2]
        if self._defined and text in ("true)", "false)"):
            self._model = self._model or Listing(self._name, number)
            self._model.extend([self._defined if text == "true)" else -self._defined], number)
            self._defined = 0
        elif cost := re.fullmatch(r"([0-9]+)|\((-) ([0-9]+)\)", text):
            self._cost = whole_cost("".join(cost.groups("")), self._name, number)
        elif self._status == OPTIMUM and re.fullmatch(r"\[.*:.*\]", text):
            self._status = SATISFIABLE

    def solution(self) -> Solution:
        model = Solution() if self._model is None else self._model.solution(self._variables)
        may_be_cut = model.may_be_cut and self._cost is None
        return replace(model, status=self._status, cost=self._cost, form=Form.Z3, may_be_cut=may_be_cut)
