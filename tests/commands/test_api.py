import csv
import dataclasses
import io
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from math import inf

import networkx
import pytest
from pysat.formula import WCNF

import mschecker
from msbuilder import build
from msformats import InputError
from solvers import cores, solve
from tests.commands.running import SMALL
from tests.support import brute_force, random_clauses, wcnf_text

pytestmark = pytest.mark.filterwarnings("ignore:.*(the header declares|has no clauses)")


def stream(text):
    return io.BytesIO(text.encode())


@pytest.mark.parametrize(
    ("engine", "minsat"),
    [
        *((name, False) for name in ("auto", "maxres", "cores", "maxsatz")),
        *((name, True) for name in ("auto", "cores", "minsatz")),
    ],
)
def test_each_engine_builds_a_certificate_of_the_true_optimum(engine, minsat):
    for seed in range(30):
        clauses, certificate = random_clauses(seed, 5, 12), io.BytesIO()
        result = build(stream(wcnf_text(clauses)), certificate, engine=engine, minsat=minsat, check=True)
        verdict = mschecker.check(
            stream(wcnf_text(clauses)), io.BytesIO(certificate.getvalue()), minsat=minsat
        )
        assert result.lower == result.upper == verdict.lower == verdict.upper == brute_force(clauses, minsat)


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"jobs": 2},
        {"variant": "c*"},
        {"solver": "maxsatz", "jobs": 2},
        {"solver": "cores", "jobs": 2},
        {"reasoning": False},
        {"solver": "textbook"},
        {"solver": "backtracking"},
    ],
    ids=str,
)
def test_each_exact_solver_writes_a_proof(small, tmp_path, keywords):
    costs = []
    result = solve(small, proof=tmp_path / "proof", on_model=costs.append, **keywords)
    assert (result.status, result.lower, result.upper, result.model) == ("optimum", 3, 3, (-1, 2, -3))
    assert costs == sorted(set(costs), reverse=True) and costs[-1] == 3
    assert mschecker.check(small, tmp_path / "proof").lower == 3
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.upper = 0


def test_a_pysat_formula_is_certified_as_its_own_file(tmp_path):
    wcnf = WCNF(from_string=SMALL)
    wcnf.to_file(str(tmp_path / "a.wcnf"))
    assert build(wcnf, tmp_path / "proof", engine="cores", check=True).upper == solve(wcnf).upper == 3
    assert mschecker.check(tmp_path / "a.wcnf", tmp_path / "proof").lower == 3


def test_a_graph_is_answered_in_its_own_labels():
    graph = networkx.Graph([("a", (1, 2)), ((1, 2), 3.5), (3.5, "a"), ("a", "far")])
    result = solve(graph, problem="clique")
    assert (result.status, result.value, set(result.chosen)) == ("optimum", 3, {"a", (1, 2), 3.5})
    with pytest.raises(TypeError, match="with a problem"):
        solve(graph)


@pytest.mark.parametrize("engine", ["auto", "maxres", "cores", "maxsatz"])
@pytest.mark.parametrize("model", ["010", "100", "-1 2 3 4"])
def test_a_solution_is_the_first_model(engine, model):
    costs = []
    solution = stream(f"v {model}\n")
    result = build(
        stream(SMALL), io.BytesIO(), engine=engine, solution=solution, check=True, on_model=costs.append
    )
    assert (result.lower, costs[0]) == (3, 3 if model == "010" else 4)


@pytest.mark.parametrize(("model", "cause"), [("110", "breaks clause 2"), ("01", "2 values for 3 variables")])
def test_a_solution_that_is_no_model_is_refused(model, cause):
    with pytest.raises(InputError, match=f":2: .*{cause}"):
        build(stream(SMALL), io.BytesIO(), solution=stream(f"o 3\nv {model}\n"))


@pytest.mark.parametrize("output", ["s UNSATISFIABLE\n", "o 1\nv 010\n"])
def test_a_false_claim_in_a_solution_is_not_believed(output):
    with pytest.warns(UserWarning, match="model"):
        assert build(stream(SMALL), io.BytesIO(), solution=stream(output)).upper == 3


@pytest.mark.parametrize("lie", ["step", "long step", "optimum", "bound"])
def test_check_catches_a_faulty_engine_and_keeps_the_earlier_file(small, tmp_path, monkeypatch, lie):
    def faulty(task):
        task.offer("100")
        for _ in range({"step": 1, "long step": 300_000}.get(lie, 0)):
            task.proof.step("core", 9, 3, 0)
        task.raise_lower({"optimum": 4, "bound": 2}.get(lie, 0))

    monkeypatch.setattr(cores, "run", faulty)
    (tmp_path / "proof").write_text("earlier")
    with pytest.raises(RuntimeError, match="internal error"):
        build(small, tmp_path / "proof", engine="cores", check=True)
    assert (tmp_path / "proof").read_text() == "earlier"


def test_a_limit_that_ends_during_reading_leaves_a_certificate_that_claims_nothing(hard, tmp_path):
    result = build(hard, tmp_path / "proof", time_limit=0)
    verdict = mschecker.check(hard, tmp_path / "proof")
    assert (
        (result.lower, result.upper, result.model) == (verdict.lower, verdict.upper, None) == (0, inf, None)
    )


@pytest.mark.parametrize(
    "keywords",
    [
        {"engine": "x"},
        {"jobs": 0},
        {"time_limit": float("nan")},
        {"seed": -1},
        {"engine": "maxres", "minsat": True},
    ],
)
def test_bad_keywords_raise_before_anything_is_written(small, tmp_path, keywords):
    with pytest.raises(ValueError):
        build(small, tmp_path / "proof", **keywords)
    assert not (tmp_path / "proof").exists()


def test_calls_from_two_threads_give_the_same_bytes_and_leave_the_process_as_it_was():
    def certificate(seed):
        sink, text = io.BytesIO(), wcnf_text(random_clauses(seed, 10, 50))
        assert build(stream(text), sink, check=True).upper == solve(stream(text)).upper
        return sink.getvalue()

    def state():
        handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGPIPE)]
        return dict(os.environ), handlers, threading.active_count(), len(os.listdir("/dev/fd"))

    before = state()
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(certificate, range(20))) == list(map(certificate, range(20)))
    assert state() == before


def test_the_reference_inputs_give_their_expected_results(shared):
    with open(shared / "inputs" / "expected.tsv") as table:
        rows = list(csv.reader(table, delimiter="\t"))[1:]
    assert rows
    for name, expected in rows:
        for call in (solve, lambda path: build(path, io.BytesIO(), check=True)):
            try:
                result = call(shared / "inputs" / name)
                assert f"{result.status} {result.upper}" == expected, name
            except InputError as refusal:
                assert f"refused {refusal.line}" == expected, name
