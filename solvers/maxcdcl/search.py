"""MaxCDCL is clause learning under the ceiling, with disjoint local cores as its bound."""

from solvers.maxcdcl.lookahead import Lookahead
from solvers.objective.exclusion import Exclusions
from solvers.objective.search import CeilingSearch


class LookaheadSearch(CeilingSearch):
    def prepare(self) -> None:
        # Propagation finds cores of two terms at most among terms that exclude each other.
        Exclusions(self.objective).reformulate(1)
        self.harden()
        self.bound = Lookahead(self.ceiling)
