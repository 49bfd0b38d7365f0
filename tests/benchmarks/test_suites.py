import csv
import io
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import msgen
from benchmarks import generated, peers
from benchmarks.cases import Case
from benchmarks.minsat_encodings import ENCODINGS
from benchmarks.race import Entry
from benchmarks.runs import Run, Status
from benchmarks.suites import evaluation
from msformats.formula import Formula
from msformats.wcnf import read_instance
from tests.support import brute_force, wcnf_text

ROOT = Path(__file__).resolve().parents[2]
CLAUSES = list(msgen.ksat(2, 6, 30, max_weight=5, seed=1))


def benchmark(tmp_path, *arguments):
    command = [sys.executable, "-m", "benchmarks", *map(str, arguments), "--results", tmp_path / "results"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    (folder,) = (tmp_path / "results").iterdir()
    assert (folder / "report.md").read_text() == done.stdout
    return done, list(csv.DictReader((folder / "runs.csv").read_text().splitlines()))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "set/small").mkdir(parents=True)
    (tmp_path / "set/small/a.wcnf").write_text(wcnf_text(CLAUSES))
    return tmp_path / "set"


def test_the_race_agrees_with_brute_force_and_flags_a_wrong_index(tmp_path, folder):
    pytest.importorskip("hermax")
    optimum = brute_force(CLAUSES)
    (folder / "index.tsv").write_text(f"file\toptimum\nsmall/a.wcnf\t{optimum + 1}\n")
    done, runs = benchmark(tmp_path, "evaluation", folder)
    assert [(run["status"], int(run["value"])) for run in runs] == [("solved", optimum)] * 3
    assert done.returncode == 1
    assert f"UWrMaxSat {optimum}, expected {optimum + 1}" in done.stdout
    assert "| small | 1 | 1 | 1 | 1 |" in done.stdout
    assert "RC2 (1)" in (tmp_path / "results/evaluation-set/cactus.svg").read_text()


@pytest.mark.parametrize(("suite", "programs"), [("maxres", 1), ("variants", 6), ("jobs", 4)])
def test_the_suites_on_a_folder_agree_with_brute_force(tmp_path, folder, suite, programs):
    done, runs = benchmark(tmp_path, suite, folder, "--time-limit", 30)
    assert done.returncode == 0
    assert [int(run["value"]) for run in runs] == [brute_force(CLAUSES)] * programs


def test_maxsatz_is_started_in_a_scratch_folder_on_a_file_with_a_header(tmp_path, folder):
    stand_in = tmp_path / "original"
    stand_in.write_text(
        '#!/bin/sh\n[ "$2" = -l ] && grep -q "^p wcnf 6 30 " "$1" && touch litter || exit 9\n'
        f"echo o 99; echo s OPTIMUM FOUND; echo c Optimal Solution = {brute_force(CLAUSES)}\n"
    )
    stand_in.chmod(0o755)
    done, runs = benchmark(tmp_path, "maxsatz", folder, "--maxsatz", stand_in)
    assert (done.returncode, [run["status"] for run in runs]) == (0, ["solved"] * 3)
    assert not (ROOT / "litter").exists()


def test_an_auction_s_revenue_is_exact(tmp_path, folder):
    (folder / "a.txt").write_text("goods 2\nbids 3\ndummy 0\n0 0.1 0 #\n1 0.2 1 #\n2 0.25 0 1 #\n")
    done, _ = benchmark(tmp_path, "auctions", folder)
    assert "| a.txt | 0.3 |" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        (["startup", "--rounds", 1], 8),
        (["scale", "--clauses", 3000], 3),
        (["min3sat", "--variables", 10, "--seeds", 1], 4),
    ],
)
def test_the_generated_suites_run(tmp_path, arguments, count):
    done, runs = benchmark(tmp_path, *arguments)
    assert (done.returncode, [run["status"] for run in runs]) == (0, ["solved"] * count)


def test_the_targets_are_computed_as_stated():
    def entry(size, build, check, certificate, peak, rc2):
        run = Run(status=Status.SOLVED, seconds=rc2, megabytes=100.0, limit=10.0, instance_megabytes=size)
        ours = replace(
            run, seconds=build, check_seconds=check, certificate_megabytes=certificate, megabytes=peak
        )
        ours = replace(ours, status=Status.SOLVED if build < 10 else Status.UNSOLVED)
        runs = {"mscert": ours, "RC2": run, "UWrMaxSat": replace(run, status=Status.UNSOLVED)}
        return Entry(Case("a/b", print), runs)

    entries = [
        entry(1, 0.2, 0.1, 1, 50.0, rc2=0.4),
        entry(2, 0.8, 0.2, 30, 150.0, rc2=4.0),
        entry(3, 10.1, 0.0, 0, 900.0, rc2=0.625),
    ]
    rows = [line.strip("| ").split(" | ") for line in evaluation.target_table(entries).splitlines()[2:]]
    assert [(row[1], row[3]) for row in rows] == [
        ("2", "no"),
        ("0.50", "no"),
        ("2.00", "no"),
        ("0.30", "yes"),
        ("150", "yes"),
        ("1.50", "yes"),
    ]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_an_encoding_keeps_the_minsat_optimum(encoding):
    for seed in range(30):
        clauses = list(msgen.ksat(2 + seed % 2, 4, 9, seed=seed))
        encoded, constant = ENCODINGS[encoding]([literals for _, literals in clauses])
        assert brute_force(encoded) + constant == brute_force(clauses, minsat=True)


def test_chains_have_the_stated_size():
    sink = io.BytesIO()
    generated.chains(3000).write(sink)
    formula = read_instance(io.BytesIO(sink.getvalue()))
    assert (len(formula), formula.cost("1" * formula.variables)) == (3000, 3)


@pytest.mark.parametrize("peer", ["rc2", "uwrmaxsat"])
def test_a_peer_gets_the_instance_as_it_is_meant(tmp_path, capsys, peer):
    pytest.importorskip("hermax")
    clauses = [*CLAUSES, (3, []), (0, [1]), (20, [2]), (20, [2]), (30, [-2])]
    (tmp_path / "a").write_text(wcnf_text(clauses))
    assert peers.main([peer, str(tmp_path / "a")]) == 30
    cost, _, model = (line[2:] for line in capsys.readouterr().out.splitlines())
    assert int(cost) == Formula(clauses).cost(model) == brute_force(clauses)
