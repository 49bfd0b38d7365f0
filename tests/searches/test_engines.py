"""The searches under a ceiling against brute force and against `cores`, with every certificate checked."""

import io
import random
from functools import cache, partial
from itertools import pairwise, product
from math import inf

import pytest

import msbuilder
import mschecker
import msgen
from msformats.formula import Formula
from msformats.wcnf import read_instance
from solvers import cores, descent, lp, maxcdcl, solve
from solvers.descent import boosting
from solvers.descent import search as descent_search
from solvers.lp import cutting
from solvers.lp import search as lp_search
from solvers.objective import search as ceiling_search
from solvers.task import Task
from tests.cores.test_engine import rc2, set_cover
from tests.searches.instances import FAMILIES, colouring, max_one, odd_cycles
from tests.support import brute_force, certify, random_clauses, run_logged

ENGINES = pytest.mark.parametrize("engine", [lp, maxcdcl, descent], ids=["lp", "maxcdcl", "descent"])


@pytest.fixture
def eager(monkeypatch):
    """Brings the techniques that wait for a long search into play on small instances."""
    monkeypatch.setattr(ceiling_search, "CONFLICTS_BEFORE_ELIMINATION", 2)
    monkeypatch.setattr(descent_search, "CONFLICTS_BEFORE_COUNTING", 0)
    monkeypatch.setattr(descent_search, "MOST_COUNTER_CLAUSES", 3000)
    monkeypatch.setattr(descent_search, "LEAST_TERMS_UNDER_THE_CEILING", 0)
    monkeypatch.setattr(boosting, "MOST_WORK", 3000)
    monkeypatch.setattr(lp_search, "CONFLICTS_A_CALL", 2)
    monkeypatch.setattr(lp_search, "CONFLICTS_BEFORE_RECUTTING", 2)


@cache
def optimum_of(family, seed):
    task = Task(Formula(family(seed)))
    cores.run(task)
    return task.upper


@ENGINES
@pytest.mark.parametrize("minsat", [False, True])
def test_equals_brute_force(eager, engine, minsat):
    for seed in range(500):
        clauses = random_clauses(seed, max_variables=8, max_clauses=30)
        task = certify(engine.run, clauses, minsat, reference=seed % 5 == 0, seed=seed % 3)
        assert task.solved and task.upper == brute_force(clauses, minsat), seed


@ENGINES
@pytest.mark.parametrize("family", FAMILIES)
def test_equals_the_core_guided_search(eager, engine, family):
    for seed in range(12):
        task = certify(engine.run, family(seed), reference=seed == 0)
        assert task.solved and task.upper == optimum_of(family, seed), seed


@ENGINES
def test_equals_rc2_with_its_own_thresholds(engine):
    for seed in range(4):
        assert certify(engine.run, max_one(seed, 50)).upper == rc2(max_one(seed, 50))


@ENGINES
def test_a_search_cut_off_anywhere_proves_its_bounds(eager, engine):
    unfinished = bounded = 0
    for seed in range(72):
        family = FAMILIES[seed % len(FAMILIES)]

        def run(task, work=300 * seed):
            with task.budget.limited(work):
                engine.run(task)

        task = certify(run, family(seed // 6))
        assert min(task.lower, task.upper) <= optimum_of(family, seed // 6) <= task.upper, seed
        unfinished += not task.solved
        bounded += 0 < task.lower < task.upper
    assert unfinished > 10 and bounded > 3


@pytest.mark.parametrize("family", [set_cover, colouring, odd_cycles])
def test_the_linear_program_proves_its_bound_before_any_model(family):
    def cut_only(task):
        search = lp.Search(task)
        search.prepare()
        search.cutting.cores = None
        while not search.solved and search.cutting.do_round():
            pass
        search.conclude()

    for seed in range(8):
        task, optimum = certify(cut_only, family(seed), reference=True), optimum_of(family, seed)
        assert task.model is None and 0.75 * optimum < task.lower <= optimum, seed


def test_the_work_of_others_does_not_cut_the_rounds_short(monkeypatch):
    monkeypatch.setattr(cutting, "LEAST_GAIN", inf)

    def cut_between_turns(task, others):
        search = lp.Search(task)
        search.prepare()
        while not search.solved and search.cutting.do_round():
            task.budget.spend(others)
        search.conclude()

    for seed in range(3):
        alone, in_turns = (
            run_logged(partial(cut_between_turns, others=others), max_one(seed))[1] for others in (0, 10**10)
        )
        assert alone == in_turns, seed


def knapsacks(seed):
    """An OPB file with its optimum by brute force."""
    rng = random.Random(seed)
    size, largest = rng.randint(2, 8), rng.choice([1, 5, 100, 2**59])
    rows = [[rng.randint(-largest, largest) for _ in range(size)] for _ in range(rng.randint(2, 5))]
    costs, *rows = rows
    sides = [sum(a for a in row if rng.random() < 0.5) for row in rows]

    def total(row, values):
        return sum(a * x for a, x in zip(row, values, strict=True))

    def words(row):
        return " ".join(f"{a:+} x{index}" for index, a in enumerate(row, 1))

    lines = [
        f"min: {words(costs)} ;",
        *(f"{words(row)} >= {side} ;" for row, side in zip(rows, sides, strict=True)),
    ]
    values = [
        total(costs, x)
        for x in product((0, 1), repeat=size)
        if all(total(row, x) >= side for row, side in zip(rows, sides, strict=True))
    ]
    return "\n".join([*lines, ""]).encode(), min(values, default=inf)


@pytest.mark.parametrize("name", ["cores", "lp", "maxcdcl", "descent", "auto"])
def test_inequalities_equal_brute_force(eager, name):
    for seed in range(200):
        text, optimum = knapsacks(seed)
        proof = io.BytesIO()
        built = msbuilder.build(io.BytesIO(text), proof, engine=name)
        verdict = mschecker.check(io.BytesIO(text), io.BytesIO(proof.getvalue()), reference=seed % 5 == 0)
        assert (built.upper, verdict.lower, verdict.upper) == (optimum, optimum, optimum), (seed, verdict)


def test_inequalities_equal_brute_force_when_the_program_precedes_any_model(eager, monkeypatch):
    monkeypatch.setattr(ceiling_search, "CONFLICTS_A_CALL", 0)
    test_inequalities_equal_brute_force(eager, "lp")


@pytest.mark.parametrize(
    ("text", "is_judged"),
    [(b"h 1 2 0\n1 -1 0\n2 -2 0\n", True), (b"min: +1 x1 +2 x2 +3 x3 ;\n+2 x1 +3 x2 +4 x3 >= 5 ;\n", False)],
)
def test_a_program_of_inequalities_is_not_judged_by_its_bound_until_it_holds_them(text, is_judged):
    search = lp.Search(Task(read_instance(io.BytesIO(text))))
    search.prepare()
    assert search.has_bound == is_judged
    while not search.solved and search.cutting.do_round():
        pass
    assert search.has_bound


@ENGINES
def test_runs_without_a_proof(eager, engine):
    for family in FAMILIES:
        task = Task(Formula(family(1)))
        engine.run(task)
        assert task.solved and task.upper == optimum_of(family, 1)


@ENGINES
def test_writes_the_same_bytes_every_run(eager, engine):
    assert run_logged(engine.run, colouring(3))[1] == run_logged(engine.run, colouring(3))[1]


def test_the_linear_program_proves_by_cliques_and_rounding():
    proofs = [run_logged(lp.run, colouring(seed, 16, 6))[1] for seed in range(4)]
    sums = [line.split() for proof in proofs for line in proof.splitlines() if line.startswith(b"t sum")]
    assert any(b"t clique" in proof for proof in proofs)
    assert {b"1", b"2"} <= {words[3] for words in sums}


def test_descent_counts_in_units_that_keep_the_counter_small():
    assert descent_search.finest_unit([6, 9, 12], room=20) == 3
    assert descent_search.finest_unit([5, 5], room=5) is None
    weights = [10**9 + index for index in range(100)]
    unit = descent_search.finest_unit(weights, room=10**10)
    assert sum(weight // unit for weight in weights) * (10**10 // unit) <= descent_search.MOST_COUNTER_CLAUSES
    assert unit < 10**9 // 4


@pytest.mark.parametrize("name", ["lp", "maxcdcl", "descent"])
def test_format_1_is_refused(name):
    with pytest.raises(ValueError, match=f"the engine {name} needs format 2"):
        msbuilder.build(Formula([(1, [1])]), io.BytesIO(), engine=name, format=1)


def test_the_callers_highs_may_have_other_threads():
    import highspy

    from solvers.budget import Budget
    from solvers.cores.linear import LinearProgram

    for threads in (3, 2):
        program = LinearProgram([2, 3], 1, Budget())
        program.add_row([0, 1], at_least=1)
        program.solve()
        assert program.values == [1, 0]
        assert solve(Formula(set_cover(1)), solver="lp").status == "optimum"
        theirs = highspy.Highs()
        theirs.setOptionValue("output_flag", False)
        theirs.setOptionValue("threads", threads)
        theirs.addVar(0, 1)
        assert theirs.run() == highspy.HighsStatus.kOk
    highspy.Highs.resetGlobalScheduler(True)


def test_a_look_ahead_over_very_many_terms_lets_the_budget_be_polled():
    task = Task(Formula(msgen.ksat(3, 70, 20_000, max_weight=10**9, seed=1)))
    polled = [0]

    def note_poll():
        polled.append(task.budget.work)
        if task.budget.work > 30_000_000:
            task.budget.stop()

    task.budget.on_poll = note_poll
    maxcdcl.run(task)
    assert task.model and max(later - earlier for earlier, later in pairwise(polled)) < 40_000_000
