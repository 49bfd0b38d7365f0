"""Real Evaluation files get the optimum that other solvers agree on. Skipped without `../shared`."""

import csv
from math import inf

import msbuilder

QUICK_SECONDS = 1.0


def test_files_that_rc2_solves_quickly_are_certified(shared, tmp_path, recwarn):
    folder = shared / "instances"
    with (folder / "index.tsv").open() as index:
        rows = [row for row in csv.DictReader(index, delimiter="\t") if row["rc2"][0].isdigit()]
    quick = [row for row in rows if float(row["rc2"]) <= QUICK_SECONDS]
    assert len(quick) > 20
    for row in quick:
        result = msbuilder.build(folder / row["file"], tmp_path / "proof.cert", check=True)
        optimum = inf if row["optimum"] == "UNSATISFIABLE" else int(row["optimum"])
        assert result.lower == result.upper == optimum, row["file"]
