"""Lets linear programming choose how much weight each core takes.

Core-guided search gives a core all the weight that it can take, and on covering problems that greed
leads far from the best bound. The best shares are the dual of the program "falsify at least one term
of each core, at the least cost". Its primal solution in turn shows which cores are missing.
"""

from dataclasses import dataclass
from math import inf

from solvers.cores.linear import TOLERANCE, LinearProgram
from solvers.cores.search import CoreSearch
from solvers.sat.oracle import Answer

CONFLICTS_A_CORE = 20
CORES_A_ROUND = 100
LEAST_CORES = 24
MOST_MISSES = 10


@dataclass
class Core:
    terms: tuple[int, ...]
    derivation: int
    share: float = 0


class CorePacking:
    """Collects cores for a search that has taken none yet, and then gives them their weights."""

    def __init__(self, search: CoreSearch) -> None:
        self.search = search
        self.weights = search.objective.open_terms()
        self.cores = [Core(*core) for core in search.objective.cores_among_clauses()]
        self.known = {core.terms for core in self.cores}
        self.program: LinearProgram | None = None
        self.falsity = dict.fromkeys(self.weights, 0.0)

    def applies(self) -> bool:
        """Whether cores come by the dozen and almost without search, which the program needs to be of use."""
        self.find_missing_cores()
        return len(self.cores) >= LEAST_CORES and self.search.oracle.conflicts <= len(self.cores)

    def improve(self) -> None:
        """Alternate between the program and missing cores until none is found or the budget ends."""
        budget = self.search.task.budget
        while self.program is None or (not budget.spend(0) and self.find_missing_cores()):
            self.program = self.program or LinearProgram(list(self.weights.values()), inf, budget)
            self.solve(self.program)

    def solve(self, program: LinearProgram) -> None:
        columns = {term: column for column, term in enumerate(self.weights)}
        for core in self.cores[len(program.duals) :]:
            program.add_row([columns[term] for term in core.terms], at_least=1)
        program.solve()
        self.falsity = dict(zip(self.weights, program.values, strict=True))
        for core, dual in zip(self.cores, program.duals, strict=True):
            core.share = dual

    def find_missing_cores(self) -> bool:
        """Assume the terms that the program falsifies least; keep the cores that it leaves uncovered."""
        search, falsity = self.search, self.falsity
        terms = sorted((term for term in falsity if falsity[term] < 1 - TOLERANCE), key=falsity.__getitem__)
        before, misses = len(self.cores), 0
        while len(self.cores) < before + CORES_A_ROUND and misses < MOST_MISSES:
            answer = search.oracle.decide(CONFLICTS_A_CORE, terms)
            if answer == Answer.SATISFIABLE:
                search.take_model()
            if answer != Answer.UNSATISFIABLE or search.task.budget.spend(2 * len(terms)):
                break
            search.minimiser.minimise(by_weight=False)
            core = search.oracle.core_terms()
            if not core:
                return False
            if core not in self.known and sum(falsity[term] for term in core) < 1 - TOLERANCE:
                self.known.add(core)
                self.cores.append(Core(core, search.oracle.keep_core_derivation()))
            else:
                misses += 1
            terms.remove(max(core, key=lambda term: (falsity[term], -self.weights[term])))
        return len(self.cores) > before

    def whole_shares(self) -> list[int]:
        """Round the shares down, then hand out what is left, to those that lost most first."""
        left = dict(self.weights)
        shares = [0] * len(self.cores)

        def grant(index: int, wish: float) -> None:
            terms = self.cores[index].terms
            amount = int(min(wish, *(left[term] for term in terms)))
            shares[index] += amount
            for term in terms:
                left[term] -= amount

        sharing = [index for index, core in enumerate(self.cores) if core.share > TOLERANCE]
        for index in sharing:
            grant(index, self.cores[index].share + TOLERANCE)
        sharing.sort(key=lambda index: shares[index] - self.cores[index].share)
        for index in sharing:
            grant(index, 1)
        return shares

    def bound(self) -> int:
        return self.search.objective.lower + sum(self.whole_shares())

    def apply(self) -> None:
        for core, share in zip(self.cores, self.whole_shares(), strict=True):
            if share:
                self.search.relaxation.set_aside_share(core.terms, core.derivation, share)
            self.search.derivations.release(core.derivation)
