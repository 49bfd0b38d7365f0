"""Version 2: each step's effect, and each condition failing alone. `python -m fuzz.mutants` runs these."""

from math import inf

import pytest

import mschecker
from tests.checker.helpers import check_both, extended, steps_of, version_2, wcnf

MAX = 2**64 - 2
BIG = 2**63 - 1
WIDE = 2**126
COVER = "h 1 2, h 2 3, h 1 3, 1 -1, 1 -2, 1 -3"
TRIANGLE = "h -1 -2, h -1 -3, h -2 -3"
# Its inequality is 4·x1 + 2·x2 + x3 ≥ 4 with UB 4, which has slack 3.
KNAPSACK = "4 1, 2 2, 1 3"

# The instance, the steps, and the inequality that the last one adds.
EFFECTS = [
    (COVER, "sum 7 1 1 1 1 2 1 3 0 0", "2*1 2*2 2*3 >= 3"),
    (COVER, "sum + 2 1 1 1 2 1 3 0 0", "1*1 1*2 1*3 >= 2"),
    (COVER, "sum + 1 0 0", ">= 0"),
    (COVER, "sum + 1 0 5 1 0", ">= 0"),
    (COVER, "sum + 1 3 1 0 1 -1 0", "2*1 2*2 >= 2"),
    (COVER, "sum + 1 3 1 0 3 -1 0", ">= 0"),
    (COVER, "sum + 1 3 1 0 4 -1 0", ">= 0"),
    (COVER, "sum + 1 1 1 2 2 0 2 -1 0", "1*-1 2*2 2*3 >= 2"),
    (COVER, "sum + 1 1 1 1 2 0 1 -1 0", "1*2 1*3 >= 1"),
    (COVER, "sum + 1 2 1 2 1 0 0, sum + 3 2 -1 0 0", "3*1 3*2 >= 3"),
    (COVER, "assume -1 0, sum + 1 1 1 1 2 1 3 0 0", "2*2 2*3 >= 3"),
    (COVER, "assume 1 0, sum + 2 1 1 1 2 1 3 0 0", "1*2 1*3 >= 1"),
    (COVER, "assume -1 0, sum + 1 3 1 0 1 -1 0", "2*2 >= 2"),
    (COVER, "assume -1 -2 0, sum + 1 3 1 0 0", ">= 3"),
    (COVER, "assume 1 2 0, sum + 7 1 1 0 0", ">= 0"),
    ("h 1 -1 2, h 1 1", "sum + 1 2 1 1 2 0 0", "1*1 1*2 >= 1"),
    ("h", f"sum + 1 {WIDE - 1} 1 0 0", f">= {WIDE - 1}"),
    ("h 1", f"sum + 1 {WIDE // 2 - 1} 1 0 1 1 0", f"{WIDE // 2 - 1}*1 >= {WIDE // 2 - 1}"),
    ("h 1", f"sum + {WIDE - 1} +0{2**100} 1 0 0", "1*1 >= 1"),
    ("h 1", f"sum + {2**64} {2**65 + 1} 1 0 0", "3*1 >= 3"),
    ("h 1", f"sum + 1 {2**62} 1 0 0, sum + {2**62} {2**62} -1 0 0", f"{2**62}*1 >= {2**62}"),
    *[("h 1", f"sum + 1 {m} 1 0 0", f"{m}*1 >= {m}") for m in (2**61 - 1, 2**61, 2**62, 2**63, 2**64)],
    *[("h 1", f"sum + {d} {3 * 2**32} 1 0 0", f"{q}*1 >= {q}") for d, q in [(2**32, 3), (2**64 + 2, 1)]],
    ("h 1", f"sum + 1 0 0, sum + 1 {2**64 + 1} 2 1 1 0 0", "1*1 >= 1"),
    (KNAPSACK, "cutoff 4, objective + 3 1 2 0", "4*1 2*2 1*3 >= 4"),
    (KNAPSACK, "cutoff 4, model 110, objective + 1 2 0", "4*1 2*2 >= 6"),
    (KNAPSACK, "cutoff 4, cutoff 5, objective + 1 0", "1*1 >= 1"),
    (KNAPSACK, "cutoff 0, objective + 0", ">= 1"),
    (KNAPSACK + ", 9", "cutoff 4, objective + 1 2 4 0", "4*1 2*2 >= 7"),
    (KNAPSACK + ", 1 -1", "cutoff 4, core 1 1 4 0, objective + 1 2 4 0", "3*1 2*2 >= 3"),
    ("2 1 2, 3 -1 3, 5 2 -2", "cutoff 1, objective + 1 2 3 0", "1*-1 2*2 3*3 >= 3"),
    (f"{BIG} 1, {BIG} 1", f"cutoff {MAX}, objective + 1 2 0", "1*1 >= 1"),
    (f"{BIG} 1, {BIG} 1", "cutoff 0, objective + 1 2 0", f"{MAX}*1 >= {MAX + 1}"),
    ("h, 2 1", "cutoff 9, objective + 2 0", "2*1 >= 3"),
    (TRIANGLE, "clique + 3 1 2 0", "1*-1 1*-2 1*-3 >= 2"),
    (TRIANGLE + ", h 1 -2", "clique + 1 -1 2 0", "1*-2 >= 1"),
    (TRIANGLE, "clique + 1 0", ">= 0"),
    (TRIANGLE, "clique + 0", ">= 0"),
]

WITH_KNAPSACK = "cutoff 4, objective + 1 2 3 0, "
# The instance, the steps, and the lower bound after them.
WALKS = [
    (KNAPSACK + ", 1 -1", WITH_KNAPSACK + "unit 5 0, false 4 0", 1),
    (KNAPSACK + ", 1 -1", WITH_KNAPSACK + "core 1 4 -1 0", 1),
    (KNAPSACK + ", 1 -1", WITH_KNAPSACK + "core 1 [ -1 5 ] 4 0", 1),
    (KNAPSACK + ", 1 -2", "cutoff 3, objective + 1 2 3 0, assume -3 0, unit 5 0, false 4 0", 1),
    (KNAPSACK, WITH_KNAPSACK + "assume -1 0, sum + 1 1 4 0 0", 0),
    (KNAPSACK, WITH_KNAPSACK + "assume -1 0, unit 4 0", 4),
    (KNAPSACK, WITH_KNAPSACK + "assume -1 0, unit 4 0, end +, unit -1 -2 0, delete -1 -2 0", 0),
    (KNAPSACK, "assume 0, cutoff 0, end +, assume 0, end +", 0),
]

# The instance, the steps, and the reason why the last is rejected.
REJECTIONS = [
    (COVER, "sum 8 1 0 0", "sum: the step says 8, but the next id is 7"),
    (COVER, "sum -1 1 0 0", "sum: expected a clause id, found '-1'"),
    (COVER, "sum + 0 0 0", "sum: expected a divisor"),
    (COVER, f"sum + {WIDE} 0 0", "sum: expected a divisor"),
    (COVER, "sum + 1 00 1 0 0", "sum: expected a multiplier"),
    (COVER, "sum + 1 1x 1 0 0", "sum: expected a multiplier"),
    (COVER, "sum + 1 0 -1 1 0", "sum: expected a multiplier"),
    (COVER, f"sum + 1 {2**128 + 1} 1 0 0", "sum: expected a multiplier"),
    (COVER, f"sum + 1 0 {WIDE} 1 0", "sum: expected a multiplier"),
    (COVER, "sum + 1 1 1 0", "sum: expected a multiplier"),
    (COVER, "sum + 1 1 0 0", "sum: expected a clause id, found '0'"),
    (COVER, "sum + 1 0 1 4 0", "sum: literal '4' is not of the instance"),
    (COVER, "cutoff 1, sum + 1 1 4 0 0", "sum: clause 4 is soft, and must be hard"),
    ("h 1", f"sum + 1 {WIDE // 2} 1 0 0", "sum: its degree plus all its coefficients"),
    ("h 1", f"sum + 1 {WIDE // 2 - 1} 1 0 1 -1 1 1 0", "sum: its degree plus all"),
    ("h 1", f"assume 1 0, sum + {WIDE // 2} {WIDE // 2} 1 0 0", "sum: its degree plus all"),
    ("h 1", f"sum + 1 {2**63} 1 0 0, sum + 1 {2**64} 2 0 0", "sum: its degree plus all"),
    ("h 1", f"sum + 1 {2**61} 1 0 0, sum + 1 {f'{BIG} 2 ' * 9}0 0", "sum: its degree plus all"),
    ("h", f"sum + 1 {f'{WIDE - 1} 1 ' * 4}5 1 0 0", "sum: its degree plus all"),
    (COVER, "objective + 4 0", "objective: UB is infinite"),
    (COVER, "cutoff 2, objective + 1 0", "objective: clause 1 is hard"),
    (COVER, "cutoff 2, objective + 6 5 4 6 -2 0", "objective: clause 5 is listed twice"),
    (COVER, "cutoff 2, objective + 4 4 0", "objective: clause 4 is listed twice"),
    (COVER, "cutoff 2, objective + 4 0, objective + 7 0", "objective: clause 7 is hard"),
    (TRIANGLE, "clique + 1 1 0", "clique: literals 1 and 1 may both hold"),
    (TRIANGLE, "delete 3 0, clique + 1 2 3 0", "clique: literals 2 and 3 may both hold"),
    (TRIANGLE, "sum + 1 1 1 0 0, delete 1 0, clique + 1 2 0", "clique: literals 1 and 2 may both hold"),
    ("9 -1 -2", "cutoff 1, clique + 1 2 0", "clique: literals 1 and 2 may both hold"),
    (COVER, "cutoff -1", "cutoff: expected a cutoff"),
    (COVER, f"cutoff {MAX + 1}", "cutoff: expected a cutoff"),
    (COVER, "unit -7 0", "unit: -7 points before the first id: the next id is 7"),
    (COVER, "unit -0 0", "unit: expected a clause id"),
    (COVER, "unit + 0", "unit: expected a clause id"),
    (COVER, f"unit -{2**64 + 1} 0", "unit: expected a clause id"),
    (COVER, "delete -6 -06 0", "delete: clause 1 is not live"),
    (COVER, "sum + 1 0 0, delete 7 0, unit 7 0", "unit: clause 7 is not live"),
    (COVER, "cutoff 0, assume 0, sum + 1 0 0, sum + 1 0 0, end +, unit 8 0", "unit: clause 8 is not live"),
    (COVER, "sum + 1 0 0, assume 0, delete 7 0", "delete: clause 7 was made outside"),
    (COVER, "sum + 1 1 1 0 0, msres + 1 1 7 4", "msres: 7 is an inequality"),
    (COVER, "sum + 1 1 1 0 0, msres + 1 -1 4 7", "msres: 7 is an inequality"),
    *[
        (COVER, f"sum + 1 1 1 0 0, {step}", f"{step.split()[0]}: clause 7 is hard")
        for step in ("split + 1 3 7", "fold 4 7", "false 7 0", "amo + 1 7 0")
    ],
    (KNAPSACK, "cutoff 5, objective + 1 2 3 0, lemma + 1 0 4 0", "lemma: the hints reach no conflict"),
    ("4 1, 3 2, 1 -2", "cutoff 4, objective + 1 2 0, unit 4 0, false 3 0", "false: clause 3 still has"),
    (KNAPSACK + ", 1 -1", WITH_KNAPSACK + "lemma + 1 0 5 0, false 4 0", "false: clause 4 still has"),
]


def spelled(inequality):
    terms = map("{}*{}".format, inequality.coefficients, inequality.literals)
    return " ".join([*terms, f">= {inequality.degree}"])


@pytest.mark.parametrize(("instance", "steps", "added"), EFFECTS)
def test_effect(instance, steps, added):
    *_, before, last = seen = steps_of(wcnf(instance), version_2(steps))
    assert (len(seen), [*map(spelled, last.added)], last.lower) == (
        steps.count(",") + 2,
        [added],
        before.lower,
    )


@pytest.mark.parametrize(("instance", "steps", "lower"), WALKS)
def test_walk(instance, steps, lower):
    seen = steps_of(wcnf(instance), version_2(steps))
    assert (len(seen), seen[-1].lower) == (steps.count(",") + 2, lower)
    assert check_both(wcnf(instance), version_2(steps)).status == "bounds"


@pytest.mark.parametrize(("instance", "steps", "reason"), REJECTIONS)
def test_rejection(instance, steps, reason):
    line = steps.count(",") + 2
    assert check_both(wcnf(instance), version_2(steps)).reason.startswith(f"<stream>:{line}: {reason}")


@pytest.mark.parametrize(
    "step", ["sum 7 1 0 0", "objective 7 0", "clique 7 0", "cutoff 1", "delete -1 0", "lemma + 1 2 0 1 0"]
)
def test_version_1_has_none_of_it(step):
    assert check_both(wcnf(COVER), extended(step)).reason.endswith("needs version 2 in the header")


REFUTED = "cutoff 2, objective + 4 5 6 0, sum + 1 2 -1 1 1 1 2 1 3 0 0, unit -1 0"


@pytest.mark.parametrize(
    ("steps", "closing", "expected"),
    [
        (REFUTED, "s OPTIMUM FOUND, o 2, v 110", ("optimum", 2, 2)),
        (REFUTED, "s SATISFIABLE, o 3, v 111", ("bounds", 2, 3)),
        (REFUTED, "s UNKNOWN", ("bounds", 2, inf)),
        ("cutoff 1", "s UNKNOWN", ("bounds", 0, inf)),
        ("cutoff 9, model 111", "s SATISFIABLE, o 2, v 110", ("bounds", 0, 2)),
        (REFUTED, "s OPTIMUM FOUND, o 3, v 111", "the optimum 3 is claimed, but the cutoff is only 2"),
        (REFUTED, "s UNSATISFIABLE", "only costs below the cutoff 2 are refuted"),
        ("cutoff 2", "s OPTIMUM FOUND, o 2, v 110", "the optimum 2 is claimed, but LB is only 0"),
        ("cutoff 1, model 110", "s SATISFIABLE, o 3, v 111", "the model costs 3, but an earlier one cost 2"),
        ("cutoff 1, model 110", "s UNKNOWN", "but a model or a cost was given"),
    ],
)
def test_closing_lines_after_a_cutoff(steps, closing, expected):
    result = check_both(wcnf(COVER), version_2(steps, closing))
    if isinstance(expected, str):
        assert result.reason.endswith(expected)
    else:
        assert (result.status, result.lower, result.upper) == expected


def test_the_manuals_example_of_the_four_moves():
    certificate = version_2("assume 4 0, sum + 2 8 1 0 3 1 1 -1 1 2 1 3 2 4 0")
    assert spelled(steps_of("h 2 0\n0 4 0\n", certificate)[-1].added[0]) == "1*1 3*2 1*3 >= 3"


def test_a_step_shows_the_inequalities_that_it_cites():
    *_, stored, cited = steps_of(wcnf(KNAPSACK), version_2(WITH_KNAPSACK + "lemma + 1 0 4 -1 0"))
    assert stored.added == cited.premises == (mschecker.Inequality(4, (1, 2, 3), (4, 2, 1), 4),)
    assert (cited.premises[0].weight, cited.upper) == (inf, inf)
