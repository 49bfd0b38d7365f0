"""Each rule's effect, and each of its conditions failing alone. `python -m fuzz.mutants` runs these."""

from math import inf
from unittest.mock import patch

import pytest

import mschecker
from tests.checker.helpers import check_both, classic, extended, steps_of, stream, wcnf

MAX = 2**64 - 2
BIG = 2**63 - 1
CLASH = "2 1, 3 -1"
SQUARE = "1 1 2, 1 1 -2, 1 -1 2, 1 -1 -2"
TRIANGLE = "h -1 -2, h -1 -3, h -2 -3, 2 1, 2 2, 2 3"
COUNTED = "counter 4 -1 -2, counter 6 #4 -3, "
DOUBLINGS = "counter 2 1 1, " + "".join(
    f"counter {2**k} #{2 ** (k - 1)} #{2 ** (k - 1)}, " for k in range(2, 29)
)
POWERS = [2**k for k in range(1, 29)]


def up_to_the_last_variable():
    """Counters that define exactly 2^30 variables: those of sizes 2^k start at 2^k."""
    return DOUBLINGS + f"counter {2**29} #{2**28} #{2**28}, define 2 {2**30} 0"


# The instance, the steps, the clauses that the last step adds, and LB after it.
EFFECTS = [
    ("2 1 2 3, 3 -1 4", "msres 3 2 1 1 2", "2 2 3 4, 2 1 2 3 -4, 2 -1 -2 4, 2 -1 2 -3 4", 0),
    ("h 1 2, 3 -1 3", "msres 3 1 1 1 2", "1 2 3, 1 -1 -2 3", 0),
    ("3 1 2, h -1 3", "msres 3 1 1 1 2", "1 2 3, 1 1 2 -3", 0),
    ("1 1 2, 1 -1 -2", "msres 3 1 1 1 2", "1 1 2, 1 -1 -2", 0),
    ("1 1 2, 1 -1 2", "assume -2 0, msres 3 1 1 1 2", "1", 1),
    (
        "1 1, h -1 2 3 4",
        "lemma 3 4 2 -1 3 0 2 0, msres 4 1 1 1 3",
        "1 2 3 4, 1 1 -2, 1 1 2 -3, 1 1 2 3 -4",
        0,
    ),
    (CLASH, "msres 3 2 1 1 2", "2", 2),
    ("2 1, 1 2", "split 3 2 -2 1", "2 1 -2, 2 1 2", 0),
    ("2 1", "split 2 1 1 1", "1 1", 0),
    ("h 1 2, h -2", "lemma 3 1 1 0 1 2 0", "h 1", 0),
    ("h 1 2", "lemma 2 2 -2 0 0", "h -2 2", 0),
    ("h 1, h 2 3", "unit 1 0, lemma 3 1 0 2 0", "h 1", 0),
    ("h 1, h -1", "lemma 3 0 1 2 0", "h", inf),
    (CLASH, "core 1 1 2 0, model 1, lemma 3 -1 0 2 0", "h -1", 1),
    ("2 1, 2 -1", "model 1, lemma 3 1 0 1 0", "h 1", 0),
    (CLASH, "core 2 1 1 2 2 0", "", 2),
    ("1 1, 1 1 2 3, 1 -1", "core 1 1 2 3 0", "", 1),
    ("1 1, 1 -1, 1 2 3", "core 1 1 2 3 0", "", 1),
    (SQUARE, "core 1 [ 1 3 4 ] 1 2 0", "", 1),
    (SQUARE, "assume 1 0, core 1 [ 1 3 4 ] 0", "", 1),
    (SQUARE, "assume 1 0, core 1 [ -1 ] 3 4 0", "", 1),
    ("2 1 2, 3 -2", "imply 3 2 1 0 1 2 0", "2 1", 0),
    (CLASH, "imply 3 2 0 1 2 0", "2", 2),
    ("2 1, 3 1, 9 -1", "fold 1 2, core 5 1 3 0", "", 5),
    ("2 1, 3 1 2, 9 -1", "assume -2 0, fold 1 2, core 5 1 3 0", "", 5),
    ("1, 2 1", "assume -1 0, fold 1 2", "", 3),
    ("h 1, 2 -1", "unit 1 0, false 2 2 0", "", 2),
    ("h 1, h -1", "unit 1 2 0", "", inf),
    ("4, 1 1", "false 1 0", "", 4),
    (TRIANGLE, "amo 7 2 6 4 5 0", "2 1 2 3", 4),
    (CLASH, "amo 3 2 1 2 0", "2 -1 1", 2),
    (CLASH, "amo 3 1 1 0", "1 1", 0),
    ("h -1 -2, h -2 -1 -1, 2 1, 2 2", "amo 5 1 3 4 0, delete 1 0, amo 6 1 3 4 0", "1 1 2", 2),
    ("h -1 -9000, h -9000 -1, 2 1, 2 9000", "amo 5 1 3 4 0, delete 1 0, amo 6 1 3 4 0", "1 1 9000", 2),
    ("h -1 -2, 1 -1 -2, 2 1, 2 2", "amo 5 1 3 4 0, delete 2 0, amo 6 1 3 4 0", "1 1 2", 2),
    ("1 1 2", "define 2 3 2 -1 2 0", "h -1 2 -3, h 1 3, h -2 3", 0),
    (TRIANGLE, COUNTED + "count 7 6 2 1", "h 3 -5 8", 0),
    (TRIANGLE, COUNTED + "count 7 6 0 1", "h 3 6", 0),
    (TRIANGLE, COUNTED + "count 7 4 1 0", "h 1 4", 0),
    (TRIANGLE, COUNTED + "move 7 2 6 4 5 6 0", "2 -6, 2 -7, 2 -8", 0),
    (CLASH, "assume 1 -1 0", "", inf),
    (CLASH, "assume 1 -1 0, end 3", "h -1 1", 0),
    (CLASH, "model 0, assume 1 0, false 2 0, end 3, core 2 1 2 0", "", 2),
    (
        CLASH,
        "model 0, assume 0, split 3 1 1 1, delete 3 0, assume 1 0, false 2 0, end 4, core 1 1 2 0",
        "",
        1,
    ),
    (CLASH, "model 0, assume 0, split 3 1 1 1, assume 0, core 1 3 2 0, core 1 1 2 0, end 4", "h", inf),
    (f"{BIG} 1, {BIG} -1", f"imply 3 {MAX} 1 -1 0 0, fold 3 1, split 4 {MAX} 1 3", "", 0),
    ("h 1, h -1", f"core {MAX} 1 2 0, core {MAX} 1 2 0", "", MAX),
    ("1 2", "counter 3 1 1" + "".join(f", counter {2 * k + 1} #{k + 1} #{k + 1}" for k in POWERS), "", 0),
    ("1 1", up_to_the_last_variable(), f"h -{2**30}", 0),
]

CLASSIC_EFFECTS = [
    ("2 1 2 3, 3 -1 4", "msres < 2 3 1 2 | 3 -1 4 >", "2 2 3 4, 2 1 2 3 -4, 2 -1 -3 4, 2 -1 -2 3 4", 0),
    ("1 1 2, 1 -1 -2", "msres <1 2 1|1 -1 -2>", "1 1 2, 1 -1 -2", 0),
    ("1 1 2 3, 1 -1 -2", "msres < 1 1 2 3 | -2 | 1 -1 -2 >", "1 1 2 3, 1 -1 -2", 0),
    ("1 1 2, 1 -1", "msres < 1 2 1 2 | 1 | 1 -1 >", "1 2, 1 -1 -2", 0),
    ("1 -1 1 2, 1 -1 1", "msres < 1 -1 1 2 | 1 | 1 1 -1 >", "", 0),
    ("h 1 2, h -1 3", "msres < h 1 2 | h -1 3 >", "h 2 3", 0),
    ("h 1, h -1 2", "msres < h 1 | h -1 2 >, split < h 1 | 2 >", "h 1 2, h 1 -2", 0),
    ("h 1 2, 3 -1", "msres < h 1 2 | 3 -1 >", "3 2, 3 -1 -2", 0),
    ("h 1, 9 -1", "msres < 4 1 | 9 -1 >, msres < 7 1 | 5 -1 >", "5", 9),
    ("1 1, 2 1, 3 -1", "msres < 3 1 | 3 -1 >", "3", 3),
    ("h 1, 1 2", "split < h 1 | 2 >", "h 1 2, h 1 -2", 0),
    ("h, 1 2", "split < h | 2 >", "h 2, h -2", inf),
    ("5, 3 1, 1 2", "split < 2 1 | -2 >, split < 1 1 | 2 >", "1 1 2, 1 1 -2", 5),
]

LONG = " ".join(map(str, range(2, 7074)))

# The instance, the steps, and the reason why the last is rejected.
REJECTIONS = [
    (CLASH, "trust 1", "trust: expected a rule of the extended dialect"),
    (CLASH, "core 1 1 2 0 0", "core: expected the end of the line, found '0'"),
    (CLASH, "core 1 1 2", "core: expected a clause id, found the end of the line"),
    (CLASH, "core 0 1 2 0", "core: expected a weight"),
    (CLASH, "core -1 1 2 0", "core: expected a weight"),
    (CLASH, "core 1_0 1 2 0", "core: expected a weight"),
    (CLASH, f"core {MAX + 1} 1 2 0", "core: expected a weight"),
    (CLASH, f"core {2**64 + 1} 1 2 0", "core: expected a weight"),
    (CLASH, f"core {1:065} 1 2 0", "core: expected a weight"),
    (CLASH, f"core 1 {2**32 + 1} 2 0", f"core: clause {2**32 + 1} is not live"),
    (CLASH, "core 3 1 2 0", "core: clause 1 must pay 3, but has 2 left"),
    (CLASH, "core 1 1 0", "core: the hints reach no conflict"),
    (CLASH + ", 0 1", "core 1 1 2 3 0", "core: clause 3 must pay 1, but has 0 left"),
    (CLASH + ", 0 1", "core 1 1 2 [ 1 3 ] 0", "core: clause 3 must pay 1"),
    (CLASH, "core 1 1 2 3 0", "core: clause 3 is not live"),
    ("1, 1 1", "core 1 1 0", "core: clause 1 must pay 1, but has 0 left"),
    (SQUARE, "core 1 1 0", "core: hint 1 is not unit: literals 1 and 2"),
    ("h 1 2 3", "lemma 2 3 2 1 0 1 0, core 1 2 0", "core: hint 2 is not unit: literals 1 and 2"),
    (SQUARE, "core 1 [ 1 3 ] 1 2 0", "core: the probe of 1 reaches no conflict"),
    (SQUARE, "core 1 [ 1 3 4 ] 0", "core: the hints reach no conflict"),
    (SQUARE, "core 1 [ 1 [ 2 4 ] 3 ] 1 2 0", "core: expected a clause id, found '['"),
    (SQUARE, "assume 1 0, core 1 [ -1 1 2 ] 0", "core: the hints reach no conflict"),
    (CLASH, "core 1 1 2 [ 2 ] 0", "core: literal '2' is not of the instance"),
    (CLASH, "lemma 3 1 0 1 0", "lemma: clause 1 is soft and not heavy"),
    (CLASH, "model 1, lemma 3 1 0 1 0", "lemma: clause 1 is soft and not heavy: LB 0 + its weight 2"),
    (CLASH, "lemma 4 1 -1 0 0", "lemma: the step says 4, but the next id is 3"),
    (CLASH, "lemma 3 -2 0 0", "lemma: literal '-2' is not of the instance"),
    (CLASH, "lemma 3 -0 0 0", "lemma: expected a literal"),
    ("h 1 2, h -2", "lemma 3 1 0 1 2 0, core 1 2 0", "core: the hints reach no conflict"),
    (CLASH, "imply 3 1 -1 0 1 0", "imply: the hints reach no conflict"),
    (CLASH, "imply 3 3 1 0 1 0", "imply: clause 1 must pay 3"),
    (CLASH, "msres 3 1 1 2 2", "msres: literal 1 is not in clause 2"),
    (CLASH, "msres 3 1 1 1 1", "msres: literal -1 is not in clause 1"),
    (CLASH, "msres 3 1 0 1 2", "msres: expected a literal"),
    (CLASH, "msres 3 3 -1 2 1", "msres: clause 1 must pay 3"),
    ("1 1 -1", "msres 2 1 1 1 1", "msres: clause 1 must pay 1, but has 0 left"),
    ("h 1, h -1", "msres 3 1 1 1 2", "msres: both premises are hard"),
    (f"1 1, h -1 {LONG}", "msres 3 1 1 1 2", "msres: its products would be over the limit"),
    ("h 1", "split 2 1 1 1", "split: clause 1 is hard"),
    (CLASH, "split 3 3 1 1", "split: clause 1 must pay 3"),
    ("h", "false 1 0", "false: clause 1 is hard"),
    ("h -1, 2 1", "amo 3 1 2 2 0", "amo: literals 1 and 1 may both hold"),
    ("h -1, 2 1", "delete 1 0, amo 3 1 2 2 0", "amo: literals 1 and 1 may both hold"),
    (CLASH, "fold 1 1", "fold: clause 1 cannot be folded into itself"),
    ("1 1, 1 1 2", "fold 1 2", "fold: open literal 2 of clause 2 is not in clause 1"),
    ("h 1, 1 1", "fold 1 2", "fold: clause 1 is hard"),
    ("h 1, 1 1", "fold 2 1", "fold: clause 1 is hard"),
    ("1 1, 1 1", "fold 1 2, split 3 1 1 2", "split: clause 2 must pay 1, but has 0 left"),
    (CLASH, "unit 1 0", "unit: clause 1 is soft and not heavy"),
    ("h 1", "unit [ -1 1 ] 0", "unit: expected a clause id"),
    (CLASH, "false 1 0", "false: clause 1 still has the open literal 1"),
    ("h 1", "assume -1 0, false 1 0", "false: clause 1 is hard"),
    (CLASH, "amo 3 1 0", "amo: it needs at least one clause"),
    (CLASH, "amo 3 1 1 1 0", "amo: literals 1 and 1 may both hold"),
    (CLASH, "amo 3 3 1 2 0", "amo: clause 1 must pay 3"),
    (SQUARE, "amo 5 1 1 0", "amo: clause 1 has 2 open literals"),
    (CLASH, "assume -1 0, amo 3 1 1 0", "amo: clause 1 has 0 open literals"),
    ("1 -1 -2, 1 1, 1 2", "amo 4 1 2 3 0", "amo: literals 1 and 2 may both hold"),
    (TRIANGLE, "amo 7 1 4 5 0, delete 2 0, amo 8 1 4 5 6 0", "amo: literals 1 and 3 may both hold"),
    ("h -1 -9000, 2 1, 2 9000", "amo 4 1 2 3 0, delete 1 0, amo 5 1 2 3 0", "amo: literals 1 and 9000"),
    (
        "2 1, 2 2, h -1 -2 3, h 3",
        "assume -3 0, lemma 5 -1 -2 0 3 0, amo 6 1 1 2 0, unit 4 0, end 5, amo 6 1 1 2 0",
        "amo: literals 1 and 2 may both hold",
    ),
    (CLASH, "define 3 1 1 0", "define: the step defines 1, but the next unused variable is 2"),
    (CLASH, "define 3 2 -2 0", "define: literal '-2' is not of the instance"),
    (CLASH, "assume 0, define 3 2 1 0", "define: variables cannot be defined while a scope is open"),
    (CLASH, "assume 0, counter 2 1 1", "counter: variables cannot be defined"),
    (CLASH, "counter 2 #2 1", "counter: expected the first variable of a counter, found '#2'"),
    (CLASH, "counter 2 1 #", "counter: expected the first variable of a counter"),
    ("1 1", up_to_the_last_variable() + f", define 3 {2**30 + 1} 0", "define: the variables would be over"),
    (
        "1 1",
        DOUBLINGS + f"counter {2**29} 1 1, counter {2**29 + 2} #{2**28} #{2**28}",
        "counter: the variables",
    ),
    (TRIANGLE, COUNTED + "count 7 5 1 1", "count: expected the first variable of a counter"),
    (TRIANGLE, COUNTED + "count 7 6 3 0", "count: i and j must be at most 2 and 1"),
    (TRIANGLE, COUNTED + "count 7 6 0 2", "count: i and j must be at most 2 and 1"),
    (TRIANGLE, COUNTED + "count 7 6 0 0", "count: i and j must be at most 2 and 1"),
    (TRIANGLE, COUNTED + "count 7 6 2 -1", "count: expected a number of leaves"),
    (TRIANGLE, COUNTED + "move 7 1 6 4 5 0", "move: the counter has 3 leaves, but 2 clauses"),
    (TRIANGLE, COUNTED + "move 7 1 6 5 4 6 0", "move: clause 5 is not the unit clause (1)"),
    (CLASH, "counter 2 -1 -1, move 3 2 2 1 1 0", "move: clause 1 must pay 2, but has 0 left"),
    ("h 1", "counter 2 -1 -1, move 2 1 2 1 1 0", "move: clause 1 is hard"),
    (CLASH, "end 3", "end: no scope is open"),
    (CLASH, "model 1, assume -1 0, false 1 0, end 3", "end: the scope is not refuted: LB 2 is below UB 3"),
    (CLASH, "assume 1 -1 0, split 3 1 1 1, end 4", "end: the step says 4, but the next id is 3"),
    (CLASH, "assume 1 -1 0, end 3, false 2 0", "false: clause 2 still has the open literal -1"),
    (
        CLASH,
        "assume 1 -1 0, imply 3 1 1 0 0, imply 4 1 1 0 0, end 3, delete 4 0",
        "delete: clause 4 is not live",
    ),
    (CLASH, "assume 0, delete 2 0", "delete: clause 2 was made outside the innermost open scope"),
    (CLASH, "delete 1 1 0", "delete: clause 1 is not live"),
    (CLASH, "model 2", "model: a model is a string of 0 and 1"),
    (SQUARE, "model 1", "model: the model has 1 values, but the instance has 2"),
    (TRIANGLE, "delete 2 0, model 101", "model: the model breaks hard clause 2"),
    (TRIANGLE, "model 100, model 010, " * 5 + "model 011", "model: the model breaks hard clause 3"),
]

CLASSIC_REJECTIONS = [
    (CLASH, "core 1 1 2 0", "core: expected msres or split"),
    (CLASH, "msres 1 1 | 1 -1 >", "msres: expected '<'"),
    (CLASH, "msres < 1 1 | 1 -1", "msres: expected a literal, found the end of the line"),
    (CLASH, "msres < 1 1 | 1 -1 > 0", "msres: expected the end of the line"),
    (CLASH, "msres < 3 1 | 1 -1 >", "msres: the premise (1) needs weight 3, but has 2 left"),
    (CLASH, "msres < h 1 | 1 -1 >", "msres: the premise (1) is written as hard"),
    (CLASH, "msres < 1 1 | 1 1 >", "msres: the premises have no pivot"),
    (CLASH + ", 1 2", "msres < 1 1 | 2 | 1 -1 >", "msres: the pivot 2 does not occur"),
    (CLASH, "msres < 2 1 | 2 -1 >, split < 1 1 | 1 >", "split: the premise (1) needs weight 1, but has 0"),
    (CLASH, "msres < 2 1 | 2 -1 >, split < 1 | 1 >", "split: the premise () needs weight 1, but has 0"),
    ("1 1 -1", "msres < 1 1 -1 | 1 1 -1 >", "msres: the premise (-1 1) needs weight 1, but has 0 left"),
    (CLASH, "split < 1 1 | 2 >", "split: literal '2' is not of the instance"),
    (CLASH, "split < 1 1 | 1 1 >", "split: expected '>'"),
    (f"1 1, 1 -1 {LONG}", f"msres < 1 1 | 1 -1 {LONG} >", "msres: its products would be over the limit"),
]


def cases(extended_cases, classic_cases):
    return [
        pytest.param(wcnf(instance), dialect(steps), *rest, id=steps[-50:])
        for dialect, table in ((extended, extended_cases), (classic, classic_cases))
        for instance, steps, *rest in table
    ]


def added_by(step):
    words = ([clause.weight, *clause.literals] for clause in step.added)
    return ", ".join(" ".join(map(str, clause)) for clause in words).replace("inf", "h")


@pytest.mark.parametrize(("instance", "certificate", "added", "lower"), cases(EFFECTS, CLASSIC_EFFECTS))
def test_effect(instance, certificate, added, lower):
    last = steps_of(instance, certificate)[-1]
    assert (last.line, added_by(last), last.lower) == (certificate.count("\n") - 1, added, lower)
    reason = check_both(instance, certificate).reason
    assert reason is None or "a model or a cost was given" in reason


@pytest.mark.parametrize(("instance", "certificate", "reason"), cases(REJECTIONS, CLASSIC_REJECTIONS))
def test_rejection(instance, certificate, reason):
    line = certificate.count("\n") - 1
    assert check_both(instance, certificate).reason.startswith(f"<stream>:{line}: {reason}")


@pytest.mark.parametrize(("limit", "status"), [(4, "bounds"), (3, "rejected")])
def test_the_edge_of_the_limit_on_products(limit, status):
    files = stream(wcnf("1 1, h -1 2 3")), stream(extended("msres 3 1 1 1 2"))
    with patch("mschecker.reference.calculus.MAX_STEP_LITERALS", limit):
        assert mschecker.check(*files, reference=True).status == status


def test_minsat_is_loaded_as_maxsat():
    instance = wcnf("2 2 1, 3 -1 -1, 7, h 1 2, 0 -1 1")
    step = steps_of(instance, extended("delete 1 2 3 4 5 6 7 8 9 10 11 0", problem="min"), minsat=True)[-1]
    assert [(clause.weight, *clause.literals) for clause in step.premises] == [
        *[(2, -3), (3, 1), (0,), (inf, 1, 2), (0, -4)],
        *[(inf, 1, 2, -3), (inf, -1, 3), (inf, -2, 3), (inf, -1, 1, -4), (inf, 1, 4), (inf, -1, 4)],
    ]
    assert step.lower == 0


def test_a_step_shows_its_premises_and_comments_are_shown_too():
    certificate = "c first\np mscert 1 max\nt assume 0\nc Second\nt core 1 1 2 1 0\ns UNKNOWN\n"
    steps = steps_of(wcnf(CLASH + ", 4"), certificate)
    assert [(step.line, step.rule, step.lower, step.depth) for step in steps] == [
        *[(1, "c", 0, 0), (2, "p", 4, 0), (3, "assume", 4, 1), (4, "c", 4, 1), (5, "core", 5, 1)]
    ]
    assert steps[3].text == "c Second"
    assert steps[4].premises == ((1, (1,), 2), (2, (-1,), 3))
    [step] = steps_of(wcnf(CLASH), classic("msres<1 1|1 -1>"))
    assert (step.rule, step.premises) == ("msres", ((None, (1,), 2), (None, (-1,), 3)))
