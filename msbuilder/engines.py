"""The solvers' table of engines, with the paper's loop added."""

from solvers import engines
from solvers.engines import Jobs, Row
from solvers.task import Engine

ENGINES = {name: row for name, row in engines.CHOICES.items() if row.builds} | {
    "maxres": Row("msbuilder.maxres", Jobs.RACES, minsat=False, shortcut="msbuilder.shortcut"),
}


def select(name: str = "auto", jobs: int = 1) -> Engine:
    return engines.select(name, jobs, ENGINES)
