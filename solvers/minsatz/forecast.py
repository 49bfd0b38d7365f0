"""Tells whether a search will end within its budget, from random probes of its tree."""

from math import inf

from solvers.minsatz.component import Component
from solvers.minsatz.search import Search

ENOUGH_PROBES = 2000
# The mean of few probes is far off at times, so a verdict needs a margin that shrinks as they come in.
MARGIN = 2
FEW_PROBES = 8
PROBES_TO_BE_SAFE = 64


class Forecast:
    def __init__(self, search: Search, prober: Search, component: Component) -> None:
        self.search, self.prober, self.component = search, prober, component
        self.ceiling = component.ceiling
        self.probes, self.sum = 0, 0.0

    @property
    def wants_probes(self) -> bool:
        return self.probes < ENOUGH_PROBES or self.ceiling != self.component.ceiling

    def probe(self, work: int) -> None:
        if self.ceiling != self.component.ceiling:
            self.ceiling, self.probes, self.sum = self.component.ceiling, 0, 0.0
        stop = self.prober.work + work
        while self.prober.work < stop and (estimate := self.prober.probe()) < inf:
            self.probes += 1
            self.sum += estimate

    @property
    def work_to_do(self) -> float:
        return self.sum / self.probes - self.search.work

    def is_hopeless(self, work_left: float) -> bool:
        return self.probes > 0 and self.work_to_do > work_left * (MARGIN + FEW_PROBES / self.probes)

    def is_safe(self, work_left: float) -> bool:
        return self.probes >= PROBES_TO_BE_SAFE and 0 < self.work_to_do * MARGIN < work_left
