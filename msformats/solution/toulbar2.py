"""What toulbar2 prints: a line for each better cost, with `-s` the values below it, and a closing line."""

import re
from dataclasses import replace

from msformats.solution.claim import OPTIMUM, SATISFIABLE, UNSATISFIABLE, Form, Solution, whole_cost
from msformats.solution.models import models_in

COST = r"(New solution|Optimum): (\S+) (?:\(|in )"
# A search that was not complete says "No solution found in".
REFUTED = ("No solution in ", "No solution found by initial propagation")


class Toulbar2Reader:
    def __init__(self, name: str, variables: int | None) -> None:
        self._name, self._variables = name, variables
        self._claim = Solution()
        self._values: tuple[int, str] | None = None
        self._in_file_order = False
        """Whether values come in the order in which the file first names the variables, as with OPB."""

    @property
    def recognised(self) -> bool:
        return self._claim.status is not None

    def take(self, number: int, line: str) -> None:
        if found := re.match(COST, line):
            cost = whole_cost(found[2], self._name, number)
            if found[1] == "Optimum":
                self._claim = replace(self._claim, status=OPTIMUM, cost=cost)
            else:
                self._claim, self._values = Solution(SATISFIABLE, cost, cost_line=number), None
        elif line.startswith(REFUTED):
            self._claim, self._values = Solution(UNSATISFIABLE), None
        elif line.startswith("loading pseudo-Boolean"):
            self._in_file_order = True
        elif self._claim.cost_line == number - 1:
            self._take_values(number, line)

    def solution(self) -> Solution:
        model = models_in([self._values], self._name, self._variables)[0] if self._values else Solution()
        return replace(model, status=self._claim.status, cost=self._claim.cost, form=Form.TOULBAR2)

    def _take_values(self, number: int, line: str) -> None:
        words = line.split()
        if not self._in_file_order:
            if words and all(word in ("0", "1") for word in words):
                self._values = number, "".join(words)
        elif named := re.findall(r"\b(x[0-9]+)=v?([01])\b", line):
            self._values = number, " ".join(name if bit == "1" else f"-{name}" for name, bit in named)
