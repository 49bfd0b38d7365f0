"""A linear program that grows row by row. HiGHS only proposes weights: nothing rests on its answers."""

from collections.abc import Sequence
from math import inf

from solvers.budget import Budget

TOLERANCE = 1e-6
LARGEST_COST = 1e6
PIVOTS_A_RUN = 5000
WORK_A_PIVOT = 3000


class LinearProgram:
    """Minimise the cost of values between 0 and `most`, where each row bounds a sum of them."""

    def __init__(self, costs: Sequence[int], most: float, budget: Budget) -> None:
        import highspy

        self.budget = budget
        self.values = [0.0] * len(costs)
        self.duals: list[float] = []
        self.scale = max(1.0, max(map(abs, costs)) / LARGEST_COST)
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("solver", "simplex")
        self.highs.setOptionValue("threads", 1)
        self.highs.setOptionValue("simplex_iteration_limit", PIVOTS_A_RUN)
        scaled = [cost / self.scale for cost in costs]
        self.highs.addCols(len(costs), scaled, self.values, [most] * len(costs), 0, [], [], [])

    def add_row(self, columns: Sequence[int], at_least: float = -inf, at_most: float = inf) -> None:
        self.highs.addRow(at_least, at_most, len(columns), columns, [1.0] * len(columns))
        self.duals.append(0.0)

    def solve(self) -> None:
        """Update `values` and the size of each row's dual. A run that is cut short may leave the old ones."""
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + self.budget.seconds_left)
        # The scheduler of HiGHS outlives a run, and refuses the next one if that asks for other threads.
        self.highs.resetGlobalScheduler(True)
        self.highs.run()
        self.highs.resetGlobalScheduler(True)
        solution = self.highs.getSolution()
        if solution.value_valid and solution.dual_valid:
            self.values = solution.col_value
            self.duals = [abs(dual) * self.scale for dual in solution.row_dual]
        pivots = max(0, self.highs.getInfo().simplex_iteration_count)
        self.budget.spend(WORK_A_PIVOT * pivots + 10 * self.highs.getNumNz() + 200 * len(self.values))
