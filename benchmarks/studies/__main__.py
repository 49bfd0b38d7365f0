"""Runs the studies, and writes a CSV table and a figure for each."""

import os
from pathlib import Path

import click
from rich.console import Console
from rich.progress import track

from benchmarks.studies import approximations, model_rb, optima
from benchmarks.studies.study import Study, read_table, write_table

STUDIES = {
    study.name: study
    for study in (
        model_rb.SATISFIABILITY,
        model_rb.COST,
        model_rb.BACKBONE,
        optima.OPTIMA,
        approximations.TEXTBOOK,
        approximations.KSAT,
    )
}
FIGURES = Path(__file__).resolve().parents[2] / "docs" / "figures"


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(STUDIES)))
@click.option(
    "-o",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default=FIGURES,
    help="Where the tables and figures go.  [default: docs/figures]",
)
@click.option("--jobs", type=click.IntRange(1), default=os.cpu_count() or 1, help="[default: all cores]")
@click.option("--redraw", is_flag=True, help="Measure nothing: draw from the tables that are there.")
@click.option("--resume", is_flag=True, help="Measure only what the tables lack.")
def main(names: tuple[str, ...], folder: Path, jobs: int, resume: bool, redraw: bool) -> None:
    """Rerun the named studies of docs/studies.md, or all of them."""
    folder.mkdir(parents=True, exist_ok=True)
    for study in (STUDIES[name] for name in names or STUDIES):
        if not redraw:
            measure(study, folder, jobs, resume)
        elif not study.table(folder).is_file():
            raise click.UsageError(f"{study.table(folder)} is missing; run without --redraw")
        study.report(folder)


def measure(study: Study, folder: Path, jobs: int, resume: bool) -> None:
    """A study can take hours, so however it ends, the rows so far are written over those of the table."""
    table = study.table(folder)
    old = read_table(table) if table.is_file() else []
    rest, rows = study.without(old) if resume else study, []
    try:
        for row in track(rest.run(jobs), f"{study.name:24}", len(rest.trials), console=Console(stderr=True)):
            rows.append(row)
    finally:
        # An old row with other columns is of another measurement.
        rows = [row for row in old if not rows or row.keys() == rows[0].keys()] + rows
        if rows:
            write_table(table, study.in_order(rows))


if __name__ == "__main__":
    main()
