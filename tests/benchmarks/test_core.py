import lzma
import os
import sys
import time
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from benchmarks import launcher
from benchmarks.cases import Case, files
from benchmarks.process import Workspace
from benchmarks.programs import CERTIFICATE, Program, answer, checked
from benchmarks.race import Bench, Entry
from benchmarks.runs import UNSATISFIABLE, Journal, Run, Status

CASES = [Case(f"family/{n}", lambda sink: sink.write(b"1 1 0\n")) for n in range(3)]
RUN = Run(status=Status.SOLVED, value=Decimal(4), seconds=1.0, megabytes=10.0)


def python(folder, code, limit=30):
    return Workspace(folder, limit).run(sys.executable, "-c", code)


def test_peak_memory_is_the_program_s_own(tmp_path):
    ballast = b"x" * 150_000_000
    assert python(tmp_path, "pass").megabytes < 40
    assert 60 < python(tmp_path, "b'x' * 60_000_000").megabytes < 100 < len(ballast) / 1e6


def test_the_limit_ends_a_program_and_its_children(tmp_path):
    process = Workspace(tmp_path, 0.5).run("sh", "-c", "sleep 60 & echo $!; wait")
    assert process.late and process.seconds < launcher.GRACE_SECONDS
    status = Path(f"/proc/{int(process.stdout.read_text())}/cmdline")
    deadline = time.monotonic() + 5
    while status.exists() and status.read_bytes():
        assert time.monotonic() < deadline


def test_an_answer_after_the_limit_does_not_count(tmp_path):
    script = "trap 'echo o 4; echo s OPTIMUM FOUND; exit 30' TERM; sleep 60 & wait"
    process = Workspace(tmp_path, 0.5).run("sh", "-c", script)
    assert (process.exit_code, answer(process).status) == (30, Status.UNSOLVED)


def test_a_crash_is_a_failure_with_its_last_words(tmp_path):
    run = answer(python(tmp_path, "raise SystemExit('no luck')"))
    assert (run.status, run.note) == (Status.FAILED, "exit 1: no luck")


def test_an_answer_is_read_in_the_problem_s_own_terms(tmp_path):
    run = answer(python(tmp_path, r"print('o 9\no 7\nc nodes 12\nc value 1.50\nc chosen 3'); exit(30)"))
    assert (run.status, run.value, run.counts) == (Status.SOLVED, Decimal("1.5"), {"nodes": 12})


@pytest.mark.parametrize(
    ("certificate", "status", "value", "upper"),
    [
        ("t msres < 1 1 | 1 -1 >\no 1\nv 1\n", Status.SOLVED, 1, None),
        ("s SATISFIABLE\no 1\nv 1\n", Status.UNSOLVED, None, 1),
        ("o 1\nv 1\n", Status.REJECTED, None, None),
    ],
)
def test_the_checker_decides_what_a_build_proved(tmp_path, certificate, status, value, upper):
    (tmp_path / "formula").write_text("1 1 0\n1 -1 0\n")
    (tmp_path / CERTIFICATE).write_text(certificate)
    run = checked(replace(RUN, value=None), Workspace(tmp_path, 30), tmp_path / "formula")
    assert (run.status, run.value, run.upper) == (status, value, upper)
    assert run.certificate_megabytes == len(certificate) / 1e6


def test_the_journal_keeps_every_field_and_survives_a_torn_line(tmp_path):
    path = tmp_path / "runs.csv"
    runs = [
        replace(RUN, instance='a,"b"', value=Decimal(2**64 - 3), counts={"nodes": 5}, note="so, then"),
        replace(RUN, instance="c", value=UNSATISFIABLE),
        replace(RUN, instance="d", value=None, lower=Decimal(0), upper=Decimal("inf")),
    ]
    for run in runs:
        Journal(path).add(run)
    os.truncate(path, path.stat().st_size - 5)
    assert list(Journal(path).runs.values()) == runs[:2]
    Journal(path).add(runs[2])
    assert list(Journal(path).runs.values()) == runs


def race(folder, limit=10, fail_at=None, **settings):
    """The names of the programs that really ran."""
    calls = []

    def program(name, ours):
        def measure(workspace, instance):
            assert instance.read_text() == "1 1 0\n"
            if fail_at is not None and len(calls) >= fail_at:
                raise KeyboardInterrupt
            calls.append(name)
            return RUN

        return Program(name, measure, ours)

    entries = Bench(folder, limit, **settings).race(CASES, [program("ours", True), program("peer", False)])
    assert all(entry.solved_by("ours", "peer") for entry in entries)
    return calls


def test_an_interrupted_race_resumes(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        race(tmp_path, fail_at=3)
    assert race(tmp_path) == ["peer", "ours", "peer"]
    assert race(tmp_path) == []


def test_runs_are_repeated_on_request_or_under_another_limit(tmp_path):
    assert len(race(tmp_path, workers=2)) == 6
    assert race(tmp_path, rerun="ours") == ["ours"] * 3
    assert race(tmp_path, rerun="all", match="/1") == ["ours", "peer"]
    assert race(tmp_path) == []
    assert len(race(tmp_path, limit=5)) == 6


@pytest.mark.parametrize(
    ("other", "expected", "flag"),
    [
        ({}, 4, None),
        ({"value": Decimal(5)}, None, "the optima differ: a 4, b 5"),
        ({"value": UNSATISFIABLE}, None, "the optima differ"),
        ({}, 3, "a 4, b 4, expected 3"),
        ({"value": None, "lower": Decimal(4), "upper": Decimal(9)}, None, None),
        ({"value": None, "lower": Decimal(5), "upper": Decimal(9)}, None, "b proves 5 to 9"),
        ({"value": None, "status": Status.REJECTED, "note": "why"}, None, "b rejected: why"),
    ],
)
def test_disagreements_are_flagged(other, expected, flag):
    runs = {"a": replace(RUN, program="a"), "b": replace(RUN, program="b", **other)}
    flags = list(Entry(replace(CASES[0], expected=expected), runs).flags())
    assert [flag in found for found in flags] == ([True] if flag else [])


def test_a_folder_gives_its_formulas_with_the_optima_of_an_index_above_it(tmp_path):
    (tmp_path / "set/family").mkdir(parents=True)
    for name in ["a.wcnf.xz", "b.cnf.xz", "notes.txt.xz"]:
        (tmp_path / "set/family" / name).write_bytes(lzma.compress(b"1 1 0\n"))
    (tmp_path / "index.tsv").write_text("file\toptimum\nset/family/a.wcnf.xz\t7\nset/family/b.cnf.xz\t-\n")
    cases = files(tmp_path / "set")
    assert [(case.name, case.family, case.expected) for case in cases] == [
        ("family/a.wcnf.xz", "family", 7),
        ("family/b.cnf.xz", "family", None),
    ]
    with (tmp_path / "plain").open("wb") as sink:
        cases[0].write(sink)
    assert (tmp_path / "plain").read_text() == "1 1 0\n"
