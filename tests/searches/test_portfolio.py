"""The portfolio is right whichever member wins, keeps the best bound, and repeats exactly."""

import io
from functools import partial
from math import inf

import pytest

import mschecker
import msgen
from benchmarks.generated import chains
from msformats.formula import HARD, Formula
from msformats.proof import ProofWriter
from msformats.wcnf import read_instance
from solvers import engines, portfolio
from solvers.budget import Budget
from solvers.engines import ENGINES, select
from solvers.portfolio import loop, roster, turns
from solvers.portfolio.shares import Record, divide, finding_part, freshness, pace, standing
from solvers.task import Task
from tests.searches.instances import FAMILIES, colouring, max_one
from tests.searches.test_engines import optimum_of
from tests.support import brute_force, certify, random_clauses, run_logged, wcnf_text

MEMBERS = [name for name, row in ENGINES.items() if row.prior]


@pytest.fixture
def hurried(monkeypatch):
    """Every member joins at once, in turns so short that small instances see them all."""
    monkeypatch.setattr(turns, "SHORTEST_TURN", 300)
    monkeypatch.setattr(roster, "JOINING_WORK", 100)
    monkeypatch.setattr(roster, "PROVER_JOINING_WORK_A_LITERAL", 0)
    monkeypatch.setattr(roster, "FINDER_JOINING_WORK_A_LITERAL", 0)
    monkeypatch.setattr(roster, "HEAD_START_A_LITERAL", 0)
    monkeypatch.setattr(turns, "SHARING_FROM", 0)
    monkeypatch.setattr(turns, "SHARING_SHARE", 1)
    monkeypatch.setattr(loop, "FIRST_TRY_WORK", 300)


@pytest.fixture
def no_trees(monkeypatch):
    monkeypatch.setattr(loop, "plan_tree_search", lambda _: (None, inf))


@pytest.mark.parametrize("minsat", [False, True])
def test_equals_brute_force(hurried, no_trees, minsat):
    for seed in range(300):
        clauses = random_clauses(seed, max_variables=9, max_clauses=40)
        task = certify(portfolio.run, clauses, minsat)
        assert task.solved and task.upper == brute_force(clauses, minsat), seed


def test_all_members_work_and_share_lemmas(hurried, no_trees):
    shared, worked = 0, set()
    for family in FAMILIES:
        for seed in range(6):
            task = certify(portfolio.run, family(seed))
            assert task.solved and task.upper == optimum_of(family, seed)
            shared += task.statistics["shared"]
            worked |= {name for name in MEMBERS if task.statistics[f"{name}-work"]}
    assert shared > 20 and worked == set(MEMBERS)


def test_a_stopped_run_proves_the_best_members_bound(hurried, no_trees):
    unfinished = 0
    for seed in range(20):

        def run(task, work=20_000 * (seed + 1)):
            with task.budget.limited(work):
                portfolio.run(task)

        task = certify(run, colouring(seed, 24, 7))
        assert task.lower >= task.hoped_lower
        unfinished += 0 < task.lower < task.upper
    assert unfinished > 5


class Pipe(io.RawIOBase):
    def __init__(self):
        self.parts = []

    def write(self, data):
        self.parts.append(bytes(data))


def test_a_stopped_tree_search_gives_way_to_a_better_bound(monkeypatch):
    class Idle:
        def run(self, task, jobs):
            task.proof.step("assume", 1, 0)

    monkeypatch.setattr(loop, "plan_tree_search", lambda _: (Idle(), 32 * loop.FIRST_TRY_WORK))
    clauses = list(msgen.ksat(3, 60, 900, seed=1))
    assert certify(portfolio.run, clauses).lower > 0

    monkeypatch.setattr(loop, "WORK_A_SECOND", 0)
    formula, pipe = Formula(clauses), Pipe()
    task = Task(formula, proof=ProofWriter(pipe, formula, version=2), budget=Budget(1000))
    portfolio.run(task)
    task.close()
    verdict = mschecker.check(io.BytesIO(wcnf_text(clauses).encode()), io.BytesIO(b"".join(pipe.parts)))
    assert verdict.lower == task.lower > 0


@pytest.mark.parametrize("jobs", [2, 3, 8])
def test_jobs_run_different_members_into_one_certificate(hurried, no_trees, jobs):
    for family in FAMILIES:
        task = certify(partial(portfolio.run, jobs=jobs), family(2))
        assert task.solved and task.upper == optimum_of(family, 2)


@pytest.mark.parametrize("name", ["maxsatz", "minsatz"])
def test_a_tree_search_short_of_time_does_not_end_below_the_cores(monkeypatch, name):
    monkeypatch.setattr(loop, "WORK_A_SECOND", 1_000_000)
    monkeypatch.setattr(ENGINES[name].load(), "run", lambda task: task.proof.step("assume", 1, 0))
    monkeypatch.setattr(loop, "estimate_tree", lambda *_: inf)
    assert certify(select(name), colouring(1, 24, 7), budget=Budget(1000)).lower > 0


def test_format_1_leaves_out_the_members_that_need_more(hurried, no_trees):
    task, certificate = run_logged(portfolio.run, max_one(1), version=1)
    assert certificate.startswith(b"p mscert 1 max") and "lp-work" not in task.statistics
    verdict = mschecker.check(io.BytesIO(wcnf_text(max_one(1)).encode()), io.BytesIO(certificate))
    assert verdict.lower == optimum_of(max_one, 1)


def test_writes_the_same_bytes_every_run(hurried):
    assert run_logged(portfolio.run, max_one(4, 60))[1] == run_logged(portfolio.run, max_one(4, 60))[1]


def test_more_work_goes_to_the_member_that_closes_the_gap():
    steady, stalled = Record(), Record()
    for turn in range(8):
        steady.add(100, 5, 0)
        stalled.add(100, 40 if turn == 0 else 0, 0)
    assert steady.expected_work(gap=20) == 800 and stalled.expected_work(gap=20) == inf
    assert stalled.expected_work(gap=20, stride=10) == 2400
    assert pace(3200, 800) == 1 > 5 * pace(3200, inf) > 0
    assert standing(20, 20) == 1 and standing(20, 40) == 0.25 and standing(1, 10**9) > 0


def test_the_finders_have_most_of_the_work_only_while_they_improve_a_model_that_is_far_from_the_bound():
    def part(work=1e9, improved_at=1e9, openness=1, best_pace=1):
        return finding_part(work, freshness(work, improved_at), openness, best_pace)

    stale, hopeless = part(improved_at=1e7), part(improved_at=1e7, best_pace=pace(1, inf))
    assert 1 > part() > 0.75 and part() > part(openness=0.25) > stale
    assert 0 < stale < hopeless <= 0.5
    assert part(work=1e6, improved_at=1e6) == stale


def test_an_easy_formula_that_is_slow_to_load_meets_one_member(monkeypatch):
    """The fixed amounts of work shrink, so that 20,000 clauses stand for two million."""
    monkeypatch.setattr(turns, "SHORTEST_TURN", turns.SHORTEST_TURN // 100)
    monkeypatch.setattr(loop, "FIRST_TRY_WORK", loop.FIRST_TRY_WORK // 100)
    monkeypatch.setattr(roster, "JOINING_WORK", roster.JOINING_WORK // 100)
    chains(20_000).write(text := io.BytesIO())
    task = Task(read_instance(io.BytesIO(text.getvalue())))
    portfolio.run(task)
    assert task.solved and task.upper == 20
    assert [name for name in MEMBERS if task.statistics[f"{name}-work"]] == ["cores"]


@pytest.mark.parametrize("name", ["cores", "descent", "maxcdcl", "lp"])
def test_turns_shorter_than_one_way_down_still_reach_a_model(name):
    pairs = [(HARD, [variable, variable + 1]) for variable in range(1, 6000, 2)]
    task = Task(Formula([*pairs, (1, [-1])]))
    search = ENGINES[name].load().Search(task)
    for _ in range(100):
        with task.budget.limited(1000):
            search.advance()
    assert task.model is not None


def test_no_member_starves():
    shares = divide(0.9, [1000, 1, 1e-9])
    assert sum(shares) == pytest.approx(0.9) and shares == sorted(shares, reverse=True) and shares[-1] > 0.01


@pytest.mark.parametrize("name", ["auto", "cores", "lp", "descent", "maxcdcl"])
def test_a_large_formula_of_soft_clauses_has_a_model_before_it_is_loaded(monkeypatch, name):
    monkeypatch.setattr(engines, "SLOW_TO_LOAD", 100)
    monkeypatch.setattr(roster, "SLOW_TO_LOAD", 100)
    task = Task(Formula(msgen.ksat(3, 2000, 20_000, seed=1)))
    task.on_model = lambda *_: task.budget.stop()
    select(name)(task)
    assert task.upper < 20_000 / 8 and task.budget.work < 2 * task.formula.literal_count
