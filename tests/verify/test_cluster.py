"""A real scheduler and two worker processes, all on 127.0.0.1 and with no dashboard."""

import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import mschecker
from msaudit import assert_confirmed, judge_solver
from tests.parallel.processes import eventually, is_gone
from tests.verify.helpers import IMPATIENT_VERIFY, RIGHT, SMALL, VERIFY, planted, printing, saved, shell

pytest.importorskip("distributed")

SCHEDULER = """
import asyncio, dask, distributed
dask.config.set({"distributed.scheduler.http.routes": []})
async def serve():
    async with distributed.Scheduler(
        host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0"
    ) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
WORKER = """
import asyncio, sys, dask, distributed
dask.config.set({"distributed.worker.http.routes": []})
async def serve():
    async with distributed.Worker(
        sys.argv[1], host="127.0.0.1", nthreads=1, local_directory=".",
        dashboard=False, dashboard_address="127.0.0.1:0",
    ) as worker:
        print("ready", flush=True)
        await worker.finished()
asyncio.run(serve())
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Each process has a folder of its own, where the tests' relative paths name nothing."""
    with ExitStack() as processes:

        def start(script, *arguments):
            folder = tmp_path_factory.mktemp("node")
            process = subprocess.Popen(
                [sys.executable, "-c", script, *arguments], cwd=folder, stdout=subprocess.PIPE, text=True
            )
            processes.enter_context(process)
            processes.callback(process.kill)
            return process

        scheduler = start(SCHEDULER)
        address = scheduler.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        workers = [start(WORKER, address) for _ in range(2)]
        assert [worker.stdout.readline() for worker in workers] == ["ready\n"] * 2
        yield address, workers, scheduler


def test_certificates_and_shrunk_instances_come_back(cluster, small, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = {"scheduler": cluster[0], "certificates": "store"}
    (verdict,) = judge_solver(planted("not-optimal"), small.name, shrink="bugs", **options)
    assert verdict.counterexample == "01"
    assert Path(verdict.shrunk).read_text() == "h -2 0\n1 1 0\n1 2 0\n"
    (kept,) = Path("store").iterdir()
    inode = kept.stat().st_ino
    assert_confirmed(judge_solver(printing(RIGHT), small.name, **options))
    assert kept.stat().st_ino == inode
    kept.write_bytes(b"damaged")
    assert_confirmed(judge_solver(printing(RIGHT), small.name, **options))
    assert mschecker.check(small, kept).upper == 3


def stalled_batch(address, small, pid):
    words = [*VERIFY, "-q", "--run", shell(f"echo $$ > {pid}; sleep 100"), small, "--scheduler", address]
    command = subprocess.Popen(words, stderr=subprocess.PIPE, text=True)
    return command, int(eventually(lambda: pid.exists() and pid.read_text().strip()))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_solvers_end_with_their_batch(cluster, small, tmp_path, number):
    command, solver = stalled_batch(cluster[0], small, tmp_path / "pid")
    command.send_signal(number)
    assert command.communicate(timeout=60)[1] == ""
    eventually(lambda: is_gone(solver), 30)


def test_a_stall_on_a_worker_is_named(cluster, small):
    words = [*IMPATIENT_VERIFY, "--run", shell("exec sleep 100"), small, "--scheduler", cluster[0]]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as command:
        notice = command.stderr.readline()
        command.terminate()
        command.stderr.read()
    assert notice.endswith(f" s on {small}\n")


def test_an_error_on_a_worker_says_so(cluster, small):
    with pytest.raises(ValueError, match=r"on the worker tcp://127.0.0.1:\d+: ./absent: cannot run"):
        judge_solver("./absent {}", small, scheduler=cluster[0])


def test_a_worker_killed_in_mid_batch_loses_no_verdict(cluster, ms_verify, tmp_path):
    address, workers, _ = cluster
    for index in range(12):
        saved(tmp_path / f"batch/{index:02}.wcnf", f"c {'fatal' * (index == 5)}\n{SMALL}")
    pid = tmp_path / "pid"
    once = f'if grep -q fatal "$1" && [ ! -e {pid} ]; then echo $$ > {pid}; kill -s KILL $PPID; sleep 100; fi'
    done = ms_verify("--run", printing(RIGHT, once), "batch", "--scheduler", address)
    assert done.returncode == 0
    assert sorted(done.stdout.splitlines()) == [f"CONFIRMED batch/{i:02}.wcnf: optimum 3" for i in range(12)]
    assert sum(worker.poll() is not None for worker in workers) == 1
    eventually(lambda: is_gone(int(pid.read_text())), 10)


def test_a_lost_scheduler_is_one_line(cluster, small, tmp_path):
    address, _, scheduler = cluster
    command, solver = stalled_batch(address, small, tmp_path / "pid")
    scheduler.kill()
    _, errors = command.communicate(timeout=90)
    assert command.returncode == 4
    assert errors == f"ms-verify: {address}: the Dask scheduler was lost, or dropped the batch\n"
    eventually(lambda: is_gone(solver), 30)
