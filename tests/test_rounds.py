"""The bounds of stopped searches, alone and split, under the checker."""

import io
from functools import cache, partial
from math import exp, inf

import pytest

import mschecker
import msgen
from msformats.formula import Formula
from msformats.proof import ProofWriter
from solvers import copying, maxsatz, minsatz, rounds
from solvers.budget import Budget
from solvers.ceilings import SHARE, Ceilings
from solvers.maxsatz import engine as maxsatz_engine
from solvers.parallel.split import run_split
from solvers.task import Task
from tests.maxsatz.test_engine import solved_instance
from tests.parallel.test_split import clique
from tests.support import wcnf_text

HARD_ONE = tuple(msgen.ksat(3, 90, 1000))
EASIER = tuple(msgen.ksat(3, 42, 480, max_weight=10))
split = partial(run_split, maxsatz.run, jobs=2)


class Pipe:
    """A sink from which nothing can be taken back."""

    def __init__(self, memory):
        self.write = memory.write


SINKS = {"file": (lambda memory: memory, None), "pipe": (Pipe, None), "pipe with a deadline": (Pipe, 1e6)}
each_sink = pytest.mark.parametrize("sink", SINKS)


def certified(engine, clauses, work=inf, sink="file", version=2, on_poll=lambda _: None):
    """The task and its certificate, once the checker has confirmed exactly the task's bounds."""
    formula, memory = Formula(clauses), io.BytesIO()
    wrap, seconds = SINKS[sink]
    task = Task(formula, proof=ProofWriter(wrap(memory), formula, version=version), budget=Budget(seconds))

    def stop_without_notice():
        on_poll(task)
        if task.budget.work >= work:
            task.budget.stop()

    task.budget.on_poll = stop_without_notice
    engine(task)
    task.close()
    verdict = mschecker.check(io.BytesIO(wcnf_text(clauses).encode()), io.BytesIO(memory.getvalue()))
    claimed = task.result()
    assert (verdict.status, verdict.lower, verdict.upper) == (claimed.status, claimed.lower, claimed.upper)
    return task, memory.getvalue()


@cache
def finished(clauses):
    return certified(maxsatz.run, clauses)


@pytest.mark.parametrize("engine", [maxsatz.run, split])
def test_the_bound_rises_with_the_work(engine):
    early, late = (certified(engine, HARD_ONE, work)[0] for work in (6e6, 3e7))
    assert 0 < early.lower < late.lower < late.upper
    assert late.lower > 7


@each_sink
@pytest.mark.parametrize("engine", [maxsatz.run, split])
def test_a_run_stopped_in_the_whole_search_keeps_its_round(engine, sink):
    whole, whole_text = finished(EASIER)
    task, text = certified(engine, EASIER, whole.budget.work // 2, sink)
    assert whole.upper / 3 < task.lower <= whole.upper
    assert text.count(b"t cutoff") == 1
    if sink == "file" or (sink, engine) == ("pipe with a deadline", maxsatz.run):
        assert len(text) < len(whole_text) / 4


@pytest.mark.parametrize("engine", [maxsatz.run, split])
def test_a_limit_on_work_holds(engine):
    task = Task(Formula(HARD_ONE))
    with task.budget.limited(8e6):
        engine(task)
    assert 8e6 <= task.budget.work < 1e8
    assert task.lower > 0
    assert not task.budget.stopped


@each_sink
def test_a_finished_run_writes_no_round(sink):
    task, text = certified(maxsatz.run, EASIER, sink=sink)
    assert task.upper == task.lower == certified(maxsatz.run, EASIER, version=1)[0].upper
    assert b"cutoff" not in text


def test_the_rounds_add_little_to_a_run_that_finishes():
    assert finished(EASIER)[0].budget.work < 1.15 * certified(maxsatz.run, EASIER, version=1)[0].budget.work


@each_sink
def test_rounds_from_a_poor_model_agree_with_brute_force(monkeypatch, sink):
    monkeypatch.setattr(maxsatz_engine, "improve", lambda *_: None)

    def engine(task):
        def search(task):
            maxsatz_engine.Search(task, maxsatz.VARIANTS["c*"]).run()

        if task.formula.cost(model := "0" * task.formula.variables) is not None:
            task.offer(model)
        with rounds.Rounds(task) as staged:
            if not staged.try_briefly(lambda _: None, 1) and not staged.climb(search):
                staged.finish(search)

    for seed in range(200):
        clauses, optimum = solved_instance(seed)
        task, _ = certified(engine, clauses, sink=sink)
        assert (task.solved, task.upper) == (True, optimum), seed


def test_a_model_from_outside_reaches_the_rounds_and_survives_rewinding(monkeypatch):
    best, _ = finished(EASIER)
    monkeypatch.setattr(maxsatz_engine, "improve", lambda task, _: task.offer("0" * 45))

    def offer_late(task):
        if task.budget.work > 1e6:
            task.offer(best.model)

    task, _ = certified(maxsatz.run, EASIER, best.budget.work // 2, on_poll=offer_late)
    assert 0 < task.lower <= task.upper == best.upper


def test_the_search_ends_in_time_to_write_its_round(monkeypatch):
    monkeypatch.setattr(copying, "STREAM_BYTES_A_SECOND", 1.0)
    task, _ = certified(maxsatz.run, HARD_ONE, sink="pipe with a deadline")
    assert task.budget.stopped
    assert task.lower > 0


@pytest.mark.parametrize("version", [1, 2])
def test_a_split_certificate_keeps_to_its_version_and_has_no_padding(version):
    task, text = certified(partial(split, warm_up_work=500_000), EASIER, version=version)
    assert task.lower == finished(EASIER)[0].upper
    assert text.startswith(b"p mscert %d" % version)
    assert b"-1 1 0 0" not in text


@pytest.mark.parametrize("sink", ["file", "pipe"])
def test_a_split_clique_search_stops_above_the_bound_of_its_root(sink):
    engine, clauses = partial(run_split, minsatz.run, jobs=2, warm_up_work=1_000_000), clique(0, 220)
    at_root, later = (certified(engine, clauses, work, sink)[0] for work in (1e6, 4e7))
    assert at_root.lower < later.lower <= later.upper


@pytest.mark.parametrize("engine", [maxsatz.run, split])
def test_version_1_stops_with_the_bound_of_the_root(engine):
    task, _ = certified(engine, tuple(msgen.ksat(2, 120, 1800)), 1e7, version=1)
    assert 0 < task.lower < task.upper


@pytest.mark.parametrize("upper", [40, 4000, 2**62])
def test_the_ceilings_take_about_their_share_of_an_exponential_search(upper):
    def work(ceiling):
        return round(10_000 + exp(25 * ceiling / upper))

    ceilings = Ceilings(0, upper, 400_000)
    while (ceiling := ceilings.next(upper)) is not None:
        ceilings.record(min(work(ceiling), ceilings.work_limit), finished=work(ceiling) < ceilings.work_limit)
    assert SHARE / 8 < sum(done.work for done in ceilings.rounds) / work(upper) < 2 * SHARE
