"""Lets linear programming choose how much weight each core takes.

Core-guided search gives a core all the weight that it can take, and on covering problems that greed
leads far from the best bound. The best shares are the dual of the program "falsify at least one term
of each core, at the least cost". Its primal solution in turn shows which cores are missing. HiGHS only
proposes: the shares are rounded down and capped here, and the checker trusts none of it.
"""

from dataclasses import dataclass

from solvers.cores.oracle import Answer
from solvers.cores.search import CoreSearch

TOLERANCE = 1e-6
CONFLICTS_A_CORE = 20
CORES_A_ROUND = 100
LEAST_CORES = 24
MOST_MISSES = 10
WORK_A_PIVOT = 3000


@dataclass
class Core:
    terms: tuple[int, ...]
    derivation: int
    share: float = 0


class Cover:
    """The linear program: a column for each term and a row for each core."""

    def __init__(self, weights: dict[int, int]) -> None:
        import highspy

        self.columns = {term: column for column, term in enumerate(weights)}
        self.scale = max(1.0, max(weights.values()) / 1e6)
        self.rows = 0
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("solver", "simplex")
        self.highs.setOptionValue("simplex_iteration_limit", 5000)
        count = len(weights)
        costs = [weight / self.scale for weight in weights.values()]
        self.highs.addCols(count, costs, [0.0] * count, [highspy.kHighsInf] * count, 0, [], [], [])

    def solve(self, cores: list[Core], seconds: float) -> tuple[dict[int, float], int]:
        """Set each core's share; return how far each term is falsified, and the work that it took."""
        for core in cores[self.rows :]:
            columns = [self.columns[term] for term in core.terms]
            self.highs.addRow(1.0, float("inf"), len(columns), columns, [1.0] * len(columns))
        self.rows = len(cores)
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
        self.highs.run()
        solution = self.highs.getSolution()
        # A run that is cut short may leave no values, and then the old shares stand.
        for core, dual in zip(cores, solution.row_dual, strict=False):
            core.share = max(0.0, dual * self.scale)
        pivots = max(0, self.highs.getInfo().simplex_iteration_count)
        work = WORK_A_PIVOT * pivots + 10 * self.highs.getNumNz() + 200 * len(self.columns)
        return dict(zip(self.columns, solution.col_value, strict=False)), work


class CorePacking:
    """Collects cores for a search that has taken none yet, and then gives them their weights."""

    def __init__(self, search: CoreSearch) -> None:
        self.search = search
        self.weights = search.objective.open_terms()
        self.cores = [Core(*core) for core in search.objective.cores_among_clauses()]
        self.known = {core.terms for core in self.cores}
        self.cover: Cover | None = None
        self.falsity = dict.fromkeys(self.weights, 0.0)

    def looks_like_covering(self) -> bool:
        """Whether cores come by the dozen and almost without search, which the program needs to be of use."""
        self.find_missing_cores()
        return len(self.cores) >= LEAST_CORES and self.search.oracle.conflicts <= len(self.cores)

    def improve(self) -> None:
        """Alternate between the program and missing cores until none is found or the budget ends."""
        while self.cover is None or self.find_missing_cores():
            self.cover = self.cover or Cover(self.weights)
            falsity, work = self.cover.solve(self.cores, self.search.task.budget.seconds_left)
            self.falsity.update(falsity)
            if self.search.task.budget.spend(work):
                break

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
