import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import combinations
from pathlib import Path
from random import Random

import psutil
import pytest

from msformats.formula import HARD, Formula
from solvers import maxsatz, minsatz
from solvers.budget import Budget
from solvers.parallel.cubes import choose_cubes
from solvers.parallel.split import run_split
from solvers.task import Task
from tests.parallel.engines import die, enumerate_all, in_workers, until_stopped
from tests.parallel.processes import children, eventually, is_gone
from tests.support import brute_force, certify, random_clauses


def split(engine, jobs=2):
    return partial(run_split, engine, jobs=jobs, warm_up_work=0)


def max_3sat(seed, variables, count):
    rng = Random(seed)
    return [
        (rng.randint(1, 5), [rng.choice([-x, x]) for x in rng.sample(range(1, variables + 1), 3)])
        for _ in range(count)
    ]


def clique(seed, vertices):
    rng = Random(seed)
    apart = [(HARD, [-x, -y]) for x, y in combinations(range(1, vertices + 1), 2) if rng.random() < 0.3]
    return apart + [(rng.randint(1, 9), [x]) for x in range(1, vertices + 1)]


@pytest.mark.parametrize("seed", range(25))
def test_spliced_certificates_prove_the_optimum(seed):
    clauses = random_clauses(seed, max_variables=5)
    task = certify(split(enumerate_all, 2 + seed % 2), clauses, reference=seed % 2 == 0)
    assert task.solved
    assert task.upper == brute_force(clauses)


@pytest.mark.parametrize(
    ("engine", "minsat"), [(maxsatz.run, False), (minsatz.run, True), (minsatz.run, False)]
)
@pytest.mark.parametrize("seed", range(4))
def test_the_real_engines_split(engine, minsat, seed):
    clauses = (
        clique(seed, 12) if seed % 2 or (engine is minsatz.run and not minsat) else max_3sat(seed, 10, 70)
    )
    task = certify(split(engine), clauses, minsat)
    assert task.solved
    assert task.upper == brute_force(clauses, minsat)


def test_a_split_without_a_proof_counts_the_workers_nodes():
    clauses = max_3sat(0, 8, 60)
    task = Task(Formula(clauses))
    split(enumerate_all)(task)
    assert (task.solved, task.upper) == (True, brute_force(clauses))
    assert task.statistics["nodes"] > len(choose_cubes(task, 2))


def test_an_easy_search_starts_no_process(monkeypatch):
    monkeypatch.delattr(os, "fork")
    clauses = max_3sat(1, 4, 30)
    assert certify(partial(run_split, enumerate_all, jobs=2), clauses).upper == brute_force(clauses)


@pytest.mark.parametrize("clauses", [max_3sat(2, 30, 200), clique(2, 60)])
def test_cubes_cover_each_assignment_once(clauses):
    cubes = choose_cubes(Task(Formula(clauses)), 2)
    assert len(cubes) > 6
    assert sum(Fraction(1, 2 ** len(cube)) for cube in cubes) == 1
    assert all(any(-x in other for x in one) for one, other in combinations(cubes, 2))


@pytest.mark.parametrize("work", [300_000, 3_000_000, 10_000_000])
def test_an_interrupted_split_leaves_valid_bounds(work):
    def limited(task):
        with task.budget.limited(work):
            split(enumerate_all)(task)

    clauses = max_3sat(3, 9, 90)
    task = certify(limited, clauses)
    assert not task.solved
    assert task.lower <= brute_force(clauses) <= task.upper


@pytest.mark.parametrize("engine", [maxsatz.run, minsatz.run])
def test_an_interrupted_split_keeps_the_bound_of_the_root(engine):
    clauses = clique(0, 60)
    first, *_ = choose_cubes(Task(Formula(clauses)), 2)
    calls = []

    def fail_on_one_cube(task):
        calls.append(task.assumptions)
        if len(calls) > 1 and task.assumptions != first:
            engine(task)

    task = certify(partial(run_split, fail_on_one_cube, jobs=2), clauses)
    assert task.lower > 0


def test_the_deadline_stops_the_workers():
    before = children()
    task = certify(split(in_workers(until_stopped)), max_3sat(4, 9, 50), budget=Budget(0.2))
    assert not task.solved
    assert children() == before


def test_workers_hear_of_each_others_models():
    clauses = [*max_3sat(5, 9, 50), (10_000, [10])]
    first = choose_cubes(Task(Formula(clauses)), 2)[0]

    def offer_or_wait(task):
        if task.assumptions == first:
            task.offer("1" * 10)
            until_stopped(task)
        while task.model is None and not task.budget.poll():
            pass
        task.statistics["heard"] += task.assumptions != first and task.model is not None

    task = certify(split(in_workers(offer_or_wait)), clauses, budget=Budget(30))
    assert task.statistics["heard"] == 1


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [(die, ChildProcessError, "killed by SIGKILL"), (lambda _: bytes(2**62), MemoryError, None)],
)
def test_a_workers_fault_is_raised_and_leaves_nothing(action, error, message):
    before = children(), psutil.Process().num_fds(), signal.getsignal(signal.SIGTERM)
    with pytest.raises(error, match=message):
        certify(split(in_workers(action)), max_3sat(6, 9, 50))
    assert (children(), psutil.Process().num_fds(), signal.getsignal(signal.SIGTERM)) == before
    assert not signal.pthread_sigmask(signal.SIG_BLOCK, [])


def test_two_threads_split_at_once():
    instances = [max_3sat(seed, 7, 50) for seed in (7, 8)]
    with ThreadPoolExecutor(2) as threads:
        tasks = list(threads.map(partial(certify, split(enumerate_all)), instances))
    assert [task.upper for task in tasks] == list(map(brute_force, instances))


def test_workers_die_with_their_parent():
    script = (
        "from tests.parallel.test_split import *\n"
        "certify(split(in_workers(until_stopped)), max_3sat(9, 9, 50), budget=Budget(100))"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=Path(__file__).parents[2]) as parent:
        try:
            eventually(lambda: len(psutil.Process(parent.pid).children()) == 2)
            workers = psutil.Process(parent.pid).children()
        finally:
            parent.kill()
    eventually(lambda: all(is_gone(worker.pid) for worker in workers))
