from dataclasses import replace
from itertools import product
from math import comb

import pytest
from click.testing import CliRunner

import msgen
from benchmarks.studies import approximations, model_rb, optima
from benchmarks.studies.__main__ import FIGURES, STUDIES, main
from benchmarks.studies.study import grid, read_table, write_table
from tests.support import brute_force

every_study = pytest.mark.parametrize("study", STUDIES.values(), ids=list(STUDIES))


def solutions(csp):
    constraints = list(csp.constraints())
    return [
        values
        for values in product(range(csp.domain_size), repeat=csp.n)
        if all(tuple(values[x] for x in scope) not in forbidden for scope, forbidden in constraints)
    ]


def test_satisfiability_and_backbone_are_those_of_enumeration():
    seen = set()
    for trial in grid(n=[5], p=(0.1, 0.25, 0.4), seed=range(5)):
        satisfiable = bool(solutions(model_rb.draw_csp(**trial, forced=False)))
        columns = zip(*solutions(model_rb.draw_csp(**trial, forced=True)), strict=True)
        backbone = sum(len(set(column)) == 1 for column in columns) / 5
        assert model_rb.measure_satisfiability(**trial) == {"satisfiable": satisfiable}
        assert model_rb.measure_backbone(**trial) == {"backbone": backbone}
        seen.add((satisfiable, 0 < backbone < 1))
    assert {(True, False), (False, True)} <= seen


def test_both_optima_count_satisfied_clauses():
    for seed in range(8):
        clauses = list(msgen.ksat(3, 10, 43, seed=seed))
        expected = {"clauses": 43, "maxsat": 43 - brute_force(clauses), "minsat": brute_force(clauses, True)}
        assert optima.measure(10, seed) == expected


def test_groups_that_do_not_overlap_get_the_exact_p_value_and_small_ones_no_test():
    groups = {43: range(20, 26), 42: range(30, 35), 41: [40]}
    rows = [{"n": 10, "maxsat": key, "minsat": value} for key, values in groups.items() for value in values]
    (test,) = optima.summarise(rows)
    assert (test["higher_maxsat"], test["higher_mean_minsat"], test["lower_instances"]) == (43, 22.5, 5)
    assert test["ks_statistic"] == 1
    assert float(test["p_value"]) == pytest.approx(2 / comb(11, 5), rel=0.02)


def test_the_textbook_row_has_the_published_values():
    row = approximations.measure_textbook(15, 100, 5)
    assert (row["optimum"], round(row["mean_random"], 3)) == (85, 0.854)


@every_study
def test_the_committed_table_has_the_studys_trials_and_its_first_row_repeats(study):
    rows = read_table(study.table(FIGURES))
    assert [{column: row[column] for column in study.trials[0]} for row in rows] == study.trials
    if study is not model_rb.COST:  # Conflicts belong to one build of MiniSat.
        assert next(study.run(jobs=1)) == rows[0]


def test_the_command_writes_the_same_table_with_any_number_of_jobs(tmp_path, monkeypatch):
    trials = grid(n=[8], forced=(0, 1), p=(0.2, 0.3), seed=range(3))
    monkeypatch.setitem(STUDIES, "rb-cost", replace(model_rb.COST, trials=trials))
    for jobs in "12":
        assert CliRunner().invoke(main, ["rb-cost", "-o", tmp_path / jobs, "--jobs", jobs]).exit_code == 0
        assert (tmp_path / jobs / "rb-cost.png").read_bytes().startswith(b"\x89PNG")
    rows = read_table(tmp_path / "1" / "rb-cost.csv")
    assert len(rows) == len(trials)
    assert rows == read_table(tmp_path / "2" / "rb-cost.csv")


def test_an_interrupted_study_keeps_its_rows_and_resumes(tmp_path, monkeypatch):
    measured = []

    def measure(n, p, seed):
        measured.append(seed)
        if measured == [0, 1, 2]:
            raise KeyboardInterrupt
        return {"satisfiable": seed % 2}

    study = replace(model_rb.SATISFIABILITY, trials=grid(n=[8], p=[0.2], seed=range(4)), measure=measure)
    monkeypatch.setitem(STUDIES, study.name, study)
    arguments = [study.name, "-o", tmp_path, "--jobs", "1"]
    assert CliRunner().invoke(main, arguments).exit_code == 1
    assert CliRunner().invoke(main, [*arguments, "--resume"]).exit_code == 0
    assert measured == [0, 1, 2, 2, 3]
    assert [row["satisfiable"] for row in read_table(study.table(tmp_path))] == [0, 1, 0, 1]


@pytest.mark.parametrize(("column", "expected"), [("satisfiable", [0, 0, 1, 1]), ("renamed", [0, 0])])
def test_an_interrupted_rerun_keeps_the_old_rows_that_it_did_not_reach(
    tmp_path, monkeypatch, column, expected
):
    def measure(n, p, seed):
        if seed == 2:
            raise KeyboardInterrupt
        return {column: 0}

    study = replace(model_rb.SATISFIABILITY, trials=grid(n=[8], p=[0.2], seed=range(4)), measure=measure)
    monkeypatch.setitem(STUDIES, study.name, study)
    write_table(study.table(tmp_path), [trial | {"satisfiable": 1} for trial in study.trials])
    assert CliRunner().invoke(main, [study.name, "-o", tmp_path, "--jobs", "1"]).exit_code == 1
    assert [row[column] for row in read_table(study.table(tmp_path))] == expected


def test_redrawing_needs_the_tables_and_makes_every_figure_of_the_page(tmp_path):
    redraw = ["--redraw", "-o", tmp_path]
    assert "is missing" in CliRunner().invoke(main, redraw).output
    for study in STUDIES.values():
        study.table(tmp_path).write_bytes(study.table(FIGURES).read_bytes())
    assert CliRunner().invoke(main, redraw).exit_code == 0
    assert {figure.stem for figure in tmp_path.glob("*.png")} == set(STUDIES)
    assert read_table(tmp_path / "optima-summary.csv") == read_table(FIGURES / "optima-summary.csv")
    page = (FIGURES.parent / "studies.md").read_text(encoding="utf-8")
    assert all(f"(figures/{name}.png)" in page for name in STUDIES)
