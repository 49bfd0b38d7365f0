"""The rule that shares out the work: more goes to the member that is closing the gap.

The finders take a part that is large while they improve the model. The provers divide the rest, each by
the product of:
- its prior, from the table of engines;
- its pace: a quarter of the provers' work so far / the work that it expects to need;
- its standing: the square of (the least gap / the gap that its own bound leaves);
- its efficacy: the square of the share of its conflicts in which its own kind of bound had a part.
Each factor has limits, so that no member starves on a wrong guess.
"""

from bisect import bisect_right
from collections.abc import Sequence
from math import inf, sqrt

SLOWEST_PACE, FASTEST_PACE = 0.04, 3.0
LOWEST_STANDING = 0.025
LOWEST_EFFICACY = 0.03
LOWEST_FRESHNESS = 0.05
MOST_DOUBLINGS = 30
LEAST_PART = 0.02
LEAST_FINDING, HOPELESS_FINDING, MOST_FINDING = 0.1, 0.5, 0.85
# Most files are proved within this work, and would only be slowed by the finders.
FINDING_RAMP = 60_000_000


def pace(work: float, expected_work: float) -> float:
    return min(max(work / 4 / max(expected_work, 1), SLOWEST_PACE), FASTEST_PACE)


def standing(least_gap: float, own_gap: float) -> float:
    return max((least_gap / own_gap) ** 2, LOWEST_STANDING) if 0 < least_gap < own_gap < inf else 1


def freshness(work: float, improved_at: float) -> float:
    """Both are a finder's own work, so that it does not go stale while it waits."""
    return float(min(improved_at / max(work, 1), 1) ** 1.5)


def finding_part(work: float, freshest: float, openness: float, best_pace: float) -> float:
    """`openness` is the gap over the best cost. With no proof in sight, only models are left to gain."""
    need = max(MOST_FINDING * freshest, HOPELESS_FINDING * sqrt(SLOWEST_PACE / best_pace))
    return max(need * sqrt(openness) * min(work / FINDING_RAMP, 1), LEAST_FINDING)


def divide(part: float, claims: Sequence[float]) -> list[float]:
    """In proportion to the claims, once each has had the least part."""
    rest = (part - LEAST_PART * len(claims)) / sum(claims) if claims else 0
    return [LEAST_PART + rest * claim for claim in claims]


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
        the step that it is working on. A refutation speeds up as it goes, and is taken to need the work
        of covering half of all branches; where restarts have taken it past all, half as much again.
        """
        half = bisect_right(self.work, self.work[-1] / 2) - 1
        gain, covered = self.gain[-1] - self.gain[half], self.coverage[-1] - self.coverage[half]
        gain = max(gain, min(stride, gap))
        by_bound = self.work[-1] * (2 ** min(gap / gain, MOST_DOUBLINGS) - 1) if gain > 0 else inf
        by_tree = (self.work[-1] - self.work[half]) / covered if covered > 0 else inf
        return min(by_bound, by_tree * max(self.coverage[-1], 1) / 2)
