"""The rule that shares out the work: more goes to the member that is closing the gap.

A member's share is the product of:
- its prior, from the table of engines;
- its pace: the square root of (a quarter of all work so far / the work that it expects to need);
- its standing: the square root of (the least gap / the gap that its own bound leaves);
- its efficacy: the share of its conflicts that are due to its own kind of bound.
A finder has neither of the last two. It has a need instead: how wide the gap is while models still improve.
Each factor has limits, so that no member starves on a wrong guess.
"""

from bisect import bisect_right
from math import inf, sqrt

SLOWEST_PACE, FASTEST_PACE = 0.12, 2.0
LOWEST_STANDING = 0.2
LOWEST_EFFICACY = 0.15
MOST_DOUBLINGS = 30
HIGHEST_NEED = 8
PATIENCE = 4


def pace(work: float, expected_work: float) -> float:
    return min(max(sqrt(work / 4 / max(expected_work, 1)), SLOWEST_PACE), FASTEST_PACE)


def standing(least_gap: float, own_gap: float) -> float:
    return max(sqrt(least_gap / own_gap), LOWEST_STANDING) if 0 < least_gap < own_gap < inf else 1


def need(work: float, improved_at: float, lower: float, upper: float) -> float:
    if work > PATIENCE * improved_at or upper == inf:
        return 1
    return 1 + (HIGHEST_NEED - 1) * (1 - min(lower, upper) / max(upper, 1))


class Record:
    """What a member had achieved after each of its turns."""

    def __init__(self) -> None:
        self.work = [0]
        self.gain = [0.0]
        self.coverage = [0.0]

    def add(self, work: int, gain: float, coverage: float) -> None:
        """In a turn of so much work it moved a bound by `gain`. `coverage` is that of its oracle."""
        self.work.append(self.work[-1] + work)
        self.gain.append(self.gain[-1] + gain)
        self.coverage.append(coverage)

    def expected_work(self, gap: float, stride: float = 0) -> float:
        """The better of two guesses, both from the second half of its work.

        A bound is taken to gain as much again each time the work doubles, and at least the `stride` of
        the step that it is working on. A refutation is taken to be
        complete when its conflicts have covered all branches; where restarts have taken them past that,
        when they have covered as much again.
        """
        half = bisect_right(self.work, self.work[-1] / 2) - 1
        gain, covered = self.gain[-1] - self.gain[half], self.coverage[-1] - self.coverage[half]
        gain = max(gain, min(stride, gap))
        by_bound = self.work[-1] * (2 ** min(gap / gain, MOST_DOUBLINGS) - 1) if gain > 0 else inf
        by_tree = (self.work[-1] - self.work[half]) / covered if covered > 0 else inf
        return min(by_bound, by_tree * max(self.coverage[-1], 1))
