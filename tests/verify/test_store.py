import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest

import mschecker
from msaudit import assert_confirmed, judge_solver
from msaudit.verify import prover
from tests.verify.helpers import RIGHT, SMALL, planted, printing, saved


@pytest.fixture
def kept(small, tmp_path):
    assert_confirmed(judge_solver(printing(RIGHT), small, certificates=tmp_path / "store"))
    (certificate,) = (tmp_path / "store").iterdir()
    return certificate


def test_a_later_run_does_not_search(kept, tmp_path, monkeypatch):
    monkeypatch.setattr(prover, "write_certificate", None)
    copy = saved(tmp_path / "renamed.gz", gzip.compress(SMALL.encode()))
    assert judge_solver(printing(RIGHT), copy)[0].outcome == "UNDECIDED"
    assert_confirmed(judge_solver(printing(RIGHT), copy, certificates=kept.parent))
    assert judge_solver(planted("not-optimal"), copy, certificates=kept.parent)[0].counterexample == "01"


@pytest.mark.parametrize(
    "damage",
    [
        lambda good: good[:-12],
        lambda good: good[:20] + bytes(8) + good[28:],
        lambda _: b"",
        lambda _: gzip.compress(b"p mscert 1 max\no 8\ns OPTIMUM FOUND\nv 00\n"),
        lambda _: gzip.compress(b"p mscert 1 max\no 8\ns SATISFIABLE\nv 00\n"),
    ],
)
def test_a_damaged_or_weak_certificate_is_rebuilt(kept, small, damage):
    kept.write_bytes(damage(kept.read_bytes()))
    (verdict,) = judge_solver(planted("not-optimal"), small, certificates=kept.parent)
    assert (verdict.outcome, verdict.lower) == ("WRONG", 3)
    assert gzip.decompress(kept.read_bytes())
    assert mschecker.check(small, kept).status == "optimum"


def test_minsat_has_its_own_certificate(kept, small):
    solver = printing("o 0\ns OPTIMUM FOUND\nv 00\n")
    assert_confirmed(judge_solver(solver, small, minsat=True, certificates=kept.parent))
    assert len(list(kept.parent.iterdir())) == 2


def test_two_runs_share_a_folder(tmp_path):
    instances = [saved(tmp_path / f"{index}.wcnf", f"c {index}\n{SMALL}") for index in range(10)]
    store = tmp_path / "store"
    with ThreadPoolExecutor(2) as threads:
        runs = [
            threads.submit(judge_solver, printing(RIGHT), instances, certificates=store) for _ in range(2)
        ]
    assert_confirmed(verdict for run in runs for verdict in run.result())
    assert [mschecker.check(instances[0], path).upper for path in store.iterdir()] == [3] * 10
