import csv
import io
import subprocess
import sys
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import pytest

import msgen
from benchmarks import generated, linear_peers, peers
from benchmarks.cases import Case
from benchmarks.minsat_encodings import ENCODINGS
from benchmarks.race import Entry
from benchmarks.runs import Run, Status
from benchmarks.suites import evaluation, survey
from msformats.formula import HARD, Formula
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
    assert "| small | 1 | 1 | 1 | 1 | 0 |" in done.stdout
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
    benchmark(tmp_path, "auctions", folder)
    assert "\na.txt,0.3," in (tmp_path / "results/auctions-set/files.csv").read_text()


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        (["startup", "--rounds", 1], 8),
        (["scale", "--clauses", 3000], 3),
        (["memory", "--clauses", 3000], 1),
        (["min3sat", "--variables", 10, "--seeds", 1], 4),
    ],
)
def test_the_generated_suites_run(tmp_path, arguments, count):
    done, runs = benchmark(tmp_path, *arguments)
    assert (done.returncode, [run["status"] for run in runs]) == (0, ["solved"] * count)


def test_the_figures_are_computed_as_stated():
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
    rows = [line.strip("| ").split(" | ") for line in evaluation.figure_table(entries).splitlines()[2:]]
    assert [row[1] for row in rows] == ["0.30", "–", "150", "0.50", "2.00", "1.50"]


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


def stand_in(path, script):
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


@pytest.fixture
def table(folder):
    """Two files whose optimum is 1. The first has the old header, and is in a misnamed family."""
    (folder / "haplotyping").mkdir()
    (folder / "haplotyping/a.wcnf").write_text("p wcnf 1 2 9\n1 1 0\n3 -1 0\n")
    (folder / "small/b.wcnf").write_text("1 1 0\n3 -1 0\n")
    (folder / "survey.tsv").write_text(
        "file\toptimum\tbest_known\tpeer\tpeer_seconds\tanytime_peer_cost\n"
        "haplotyping/a.wcnf\t1\t1\tWMaxCDCL\t2.5\t7\n"
        "small/b.wcnf\t?\t-\t-\t-\t-\n"
    )
    return folder / "survey.tsv"


def test_a_survey_runs_a_native_peer_where_the_table_names_it(tmp_path, table):
    peer = stand_in(tmp_path / "peer", 'grep -q p "$1" || printf "o 99\\ns OPTIMUM FOUND\\nv 0\\n"')
    done, runs = benchmark(tmp_path, "survey", table, "--peer", f"WMaxCDCL={peer}", "--fastest-peer")
    assert [(run["instance"], run["program"], run["value"]) for run in runs] == [
        ("cyber-physical/a.wcnf", "mscert", "1"),
        ("cyber-physical/a.wcnf", "WMaxCDCL", "1"),
        ("small/b.wcnf", "mscert", "1"),
    ]
    assert "| **all** | 2 | 2 | 1 of 1 | 0 |" in done.stdout
    assert "| 10 s | 2 | 1 | 1 | 1 |" in done.stdout


def test_the_anytime_score_rests_on_the_model_and_not_on_the_claim(tmp_path, table):
    peer = stand_in(tmp_path / "peer", 'printf "o 0\\ns SATISFIABLE\\nv 1\\n"')
    done, runs = benchmark(tmp_path, "anytime", table, "--peer", f"SPB-MaxSAT-c={peer}")
    assert (done.returncode, len(runs)) == (0, 2)
    assert "| mscert | 1.000 | 0 | 0 | 0 |\n| SPB-MaxSAT-c | 0.500 | 0 | 1 | 0 |" in done.stdout
    assert "| the table's peer | 0.250 |" in done.stdout


@pytest.mark.parametrize(
    ("condition", "truth"),
    [
        ("peer", True),
        ("!peer", False),
        ("!ours", True),
        ("peer=RC2", True),
        ("seconds<=10", True),
        ("seconds<9.5", False),
        ("peer>1", False),
        ("ours<60|seconds>9", True),
    ],
)
def test_conditions_select_rows(condition, truth):
    assert survey.holds(condition, {"peer": "RC2", "seconds": "9.5"}) == truth


def test_a_baseline_is_run_and_checked_by_its_own_commands(tmp_path, folder):
    (old := tmp_path / "old").mkdir()
    stand_in(old / "ms-builder", "echo its own dialect")
    stand_in(old / "ms-checker", 'grep -q dialect "$2" && echo s VERIFIED OPTIMUM 1000')
    done, _ = benchmark(tmp_path, "evaluation", folder, "--peer", "none", "--baseline", old)
    assert f"the optima differ: mscert {brute_force(CLAUSES)}, baseline 1000" in done.stdout
    assert "time of mscert over baseline, on the 1 both finish" in done.stdout


@pytest.mark.parametrize(
    ("peer", "package"), [("cp-sat", "ortools"), ("highs", "highspy"), ("exact", "exact")]
)
def test_a_linear_peer_agrees_with_brute_force(tmp_path, peer, package):
    if find_spec(package) is None:
        pytest.skip(f"{package} is not installed")
    clauses = [
        *CLAUSES,
        (3, []),
        (0, [1]),
        (20, [2]),
        (20, [2, 2]),
        (30, [-2]),
        (4, [1, -1]),
        (HARD, [3, -4]),
    ]
    instances = {
        wcnf_text(clauses): f"o {brute_force(clauses)}",
        "h 1 0\nh -1 0\n": "s UNSATISFIABLE",
        "* two of three\nmax: 3 x1 +4 x2 -2 ~x3;\n+1 x1 +1 x2 +1 x3 = 2 ;\n5 x1 +5 x2 <= 9;\n": "o 4",
    }
    paths = [tmp_path / str(number) for number in range(len(instances))]
    for path, text in zip(paths, instances, strict=True):
        path.write_text(text)
    # In a process of its own, since OR-Tools and highspy each load their own HiGHS.
    code = f"import sys, {linear_peers.__name__} as m; [m.main([{peer!r}, path]) for path in sys.argv[1:]]"
    done = subprocess.run([sys.executable, "-c", code, *paths], cwd=ROOT, capture_output=True, text=True)
    answers = [line for line in done.stdout.splitlines() if line != "s OPTIMUM FOUND"]
    assert answers == list(instances.values()), done.stderr
